import type { KeyboardEvent } from 'react';

function neighbourOf(cell: HTMLTableCellElement, key: string): Element | null | undefined {
  const [forth, back] = document.dir === 'rtl' ? ['ArrowLeft', 'ArrowRight'] : ['ArrowRight', 'ArrowLeft'];
  if (key === forth) return cell.nextElementSibling;
  if (key === back) return cell.previousElementSibling;
  const step = { ArrowDown: 1, ArrowUp: -1 }[key];
  const rows = [...(cell.closest('tbody')?.querySelectorAll<HTMLTableRowElement>('tr[data-record]') ?? [])];
  return step === undefined
    ? undefined
    : rows[rows.findIndex((row) => row.contains(cell)) + step]?.cells[cell.cellIndex];
}

/** Arrows go from cell to cell, F2 edits one, Enter follows its link or else edits it, and Space ticks its row. */
export function onCellKey(event: KeyboardEvent<HTMLElement>): void {
  const { target, currentTarget, key } = event;
  // Keys in a row's menu or editor bubble up to it through React, from elsewhere in the document.
  const cell = target instanceof Element && currentTarget.contains(target) ? target.closest('td') : null;
  if (
    !cell ||
    event.altKey ||
    event.ctrlKey ||
    event.metaKey ||
    cell.querySelector('[aria-haspopup][aria-expanded=true]')
  )
    return;
  const find = (within: Element | null, selector: string) => within?.querySelector<HTMLElement>(selector);
  const onCell: Record<string, () => HTMLElement | null | undefined> = {
    Enter: () => find(cell, 'a, button, input') ?? find(cell, '[data-edit]'),
    ' ': () => find(cell.parentElement, 'input[type=checkbox]'),
  };
  const control = key === 'F2' ? find(cell, '[data-edit]') : target === cell ? onCell[key]?.() : undefined;
  const neighbour = neighbourOf(cell, key);
  if (control) control.click();
  else if (neighbour instanceof HTMLElement) focusCell(neighbour);
  else return;
  event.preventDefault();
}

/** A cell takes the focus only when asked to, so that Tab and clicks pass it by. */
export function focusCell(cell: HTMLElement): void {
  cell.tabIndex = -1;
  cell.focus();
}
