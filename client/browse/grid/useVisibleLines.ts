import { useLayoutEffect, useState, type RefObject } from 'react';

/** Up to this many lines are all drawn, so that the browser's own search finds them. */
const SHORT_PAGE = 150;
/** The window moves by this many lines at a time, and reaches at least as far beyond the view. */
const STEP = 4;

/**
 * Of a long page, only the lines in and near the view are drawn, with empty room above and below. They all have
 * one height, so this is simple enough to spare the first download a library.
 */
export function useVisibleLines(count: number, scroller: RefObject<HTMLElement | null>) {
  const isWindow = count > SHORT_PAGE;
  const [height, setHeight] = useState(38);
  const [first, setFirst] = useState(0);

  useLayoutEffect(() => {
    const box = scroller.current;
    if (!isWindow || !box) return undefined;
    const follow = () => setFirst(Math.max(0, (Math.floor(box.scrollTop / height / STEP) - 1) * STEP));
    // The headings change with the density, as the rows do.
    const observer = new ResizeObserver(() =>
      setHeight(box.querySelector<HTMLElement>('tbody tr:not([aria-hidden])')?.offsetHeight || height),
    );
    observer.observe(box.querySelector('thead') ?? box);
    box.addEventListener('scroll', follow, { passive: true });
    return () => {
      observer.disconnect();
      box.removeEventListener('scroll', follow);
    };
  }, [isWindow, scroller, height]);

  const length = isWindow ? Math.min(count, Math.ceil(window.innerHeight / height) + 3 * STEP) : count;
  const start = isWindow ? Math.min(first, count - length) : 0;
  const indexes = Array.from({ length }, (_, index) => start + index);
  return { isWindow, indexes, above: start * height, below: (count - start - length) * height };
}
