import { useLayoutEffect, useState, type RefObject } from 'react';
import type { ColumnMeta } from '../../../shared/metadata.ts';
import { isNumeric } from '../../cells/registry.ts';
import { WIDTHS } from '../browseState.ts';
import type { Browse } from '../useBrowse.ts';

/** A cell's own padding, on both sides together. */
const PADDING = 24;

export type ColumnLayout = ReturnType<typeof useColumnLayout>;

/** Where each column stands and how wide it is, and the ways to change that. */
export function useColumnLayout(
  { state, columns, toolbar, moves, adjust }: Browse,
  scroller: RefObject<HTMLElement | null>,
) {
  const selectable = toolbar.buttons.some(({ needsSelection, action }) => needsSelection || action === 'edit');
  const pinned = columns.filter(({ name }) => state.pinned.includes(name));
  const [dragged, setDragged] = useState<{ path: string; pixels: number }>();
  const pinnedNames = JSON.stringify(pinned.map(({ name }) => name));

  // Each pinned column sticks where those before it end, and only the browser knows their widths.
  useLayoutEffect(() => {
    const headings = [...(scroller.current?.querySelectorAll('thead th[data-pinned]') ?? [])];
    const observer = new ResizeObserver(() => {
      headings.reduce((start, heading, index) => {
        scroller.current?.style.setProperty(`--pin-${index}`, `${start}px`);
        return start + heading.getBoundingClientRect().width;
      }, 0);
    });
    for (const heading of headings) observer.observe(heading);
    return () => observer.disconnect();
  }, [scroller, pinnedNames, selectable]);

  const pinProps = (index: number, isLast: boolean) => ({
    'data-pinned': isLast ? 'last' : '',
    style: { insetInlineStart: `var(--pin-${index})` },
  });
  const widthOf = ({ name }: ColumnMeta) => [dragged, ...state.widths].find((each) => each?.path === name)?.pixels;
  const within = (pixels: number) => Math.round(Math.min(Math.max(pixels, WIDTHS.least), WIDTHS.most));

  return {
    selectable,
    span: columns.length + Number(selectable) + Number(moves !== undefined),
    tickProps: pinned.length > 0 ? pinProps(0, false) : {},
    cellProps: (column: ColumnMeta) => ({
      'data-numeric': isNumeric(column) || undefined,
      ...(pinned.includes(column) && pinProps(pinned.indexOf(column) + Number(selectable), column === pinned.at(-1))),
    }),
    widthOf,
    /** For the box inside a cell, since a table gives way to its content. */
    contentStyle: (column: ColumnMeta) => {
      const width = widthOf(column);
      return width === undefined ? undefined : { minWidth: width - PADDING, maxWidth: width - PADDING };
    },
    previewWidth: ({ name: path }: ColumnMeta, pixels: number) => setDragged({ path, pixels: within(pixels) }),
    /** With no width, the column fits its content again. */
    setWidth: ({ name: path }: ColumnMeta, pixels?: number) => {
      setDragged(undefined);
      const own = pixels === undefined ? [] : [{ path, pixels: within(pixels) }];
      adjust(({ widths }) => ({ widths: [...widths.filter((each) => each.path !== path), ...own] }));
    },
  };
}
