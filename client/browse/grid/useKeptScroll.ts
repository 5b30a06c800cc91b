import { useLayoutEffect, type RefObject } from 'react';
import { useLocation } from 'react-router';

let last = { place: '', top: 0 };

/** Other rows start at the top. The same rows, on the way back from a record, are where they were left. */
export function useKeptScroll(scroller: RefObject<HTMLElement | null>, position: string, hasRows: boolean): void {
  const place = useLocation().pathname + position;
  useLayoutEffect(() => {
    const box = scroller.current;
    if (!box || !hasRows) return undefined;
    box.scrollTo({ top: last.place === place ? last.top : 0 });
    const remember = () => {
      last = { place, top: box.scrollTop };
    };
    box.addEventListener('scroll', remember, { passive: true });
    return () => box.removeEventListener('scroll', remember);
  }, [scroller, place, hasRows]);
}
