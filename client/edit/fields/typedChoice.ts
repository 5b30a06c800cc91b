import type { KeyboardEvent } from 'react';

/**
 * For a list that has been typed into. The keys that would save the form without the choice make the choice instead, where
 * the text can mean only one. `meant` holds the places, among the options, of those that it may mean.
 */
export function chooseTyped(event: KeyboardEvent<HTMLInputElement>, meant: number[]): void {
  const { key, ctrlKey, metaKey, nativeEvent, currentTarget: input } = event;
  const isSaveKey = key.toLowerCase() === 's' && (ctrlKey || metaKey);
  if (nativeEvent.isComposing || (key !== 'Enter' && !isSaveKey)) return;
  const list = document.getElementById(input.getAttribute('aria-controls') ?? '');
  if (!isSaveKey && list?.querySelector('[data-combobox-selected]')) return;
  event.preventDefault();
  event.stopPropagation();
  const [only, ...others] = meant;
  if (only !== undefined && others.length === 0) list?.querySelectorAll<HTMLElement>('[role="option"]')[only]?.click();
}

/** Those with exactly this label, or else all that were found. */
export function placesMeant(found: { label: string }[], text: string): number[] {
  const places = [...found.keys()];
  const exact = places.filter((place) => found[place]?.label.toLowerCase() === text.toLowerCase());
  return exact.length > 0 ? exact : places;
}
