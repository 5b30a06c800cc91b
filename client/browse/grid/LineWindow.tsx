import { memo, useEffect, useState, type ReactNode, type RefObject } from 'react';

/** Up to this many lines are all drawn, so that the browser's own search finds them. */
export const SHORT_PAGE = 150;
/** The window moves by this many lines at a time, and reaches at least as far beyond the view. */
const STEP = 3;

interface LineWindowProps {
  count: number;
  draw: (index: number) => ReactNode;
  scroller: RefObject<HTMLElement | null>;
}

/** Scrolling leaves `draw` as it is, so only the lines that come into view are rendered. */
const Line = memo(({ draw, index }: Pick<LineWindowProps, 'draw'> & { index: number }) => draw(index));

/** Columns fit the rows that are drawn, and would twitch as those change. So while scrolling, they only widen. */
function useSteadyColumns({ scroller, draw }: LineWindowProps) {
  useEffect(() => {
    const box = scroller.current;
    const headings = [...(box?.querySelectorAll<HTMLElement>('thead th') ?? [])];
    function hold() {
      const widths = headings.map((heading) => `${heading.getBoundingClientRect().width}px`);
      headings.forEach(({ style }, index) => style.setProperty('min-width', widths[index] ?? null));
    }
    box?.addEventListener('scroll', hold, { passive: true });
    return () => {
      box?.removeEventListener('scroll', hold);
      for (const { style } of headings) style.removeProperty('min-width');
    };
  }, [scroller, draw]);
}

/**
 * The lines of a long page that are in and near the view, with empty room above and below. They all have one
 * height, so this is simple enough to spare the first download a library.
 */
export function LineWindow(props: LineWindowProps) {
  const { count, draw, scroller } = props;
  const [height, setHeight] = useState(38);
  const [first, setFirst] = useState(0);
  useSteadyColumns(props);

  useEffect(() => {
    const box = scroller.current;
    if (!box) return undefined;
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
  }, [scroller, height]);

  const length = Math.min(count, Math.ceil(window.innerHeight / height) + 2 * STEP);
  const start = Math.min(first, count - length);
  const room = (lines: number) => lines > 0 && <tr aria-hidden style={{ height: lines * height }} />;
  return (
    <>
      {room(start)}
      {Array.from({ length }, (_, index) => (
        <Line key={start + index} draw={draw} index={start + index} />
      ))}
      {room(count - start - length)}
    </>
  );
}
