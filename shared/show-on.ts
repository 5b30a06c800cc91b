import { textOf, type Json } from './values.ts';

export interface ShowOnTerm {
  /** How it joins the terms before it. They are taken from left to right, with no precedence. */
  join: 'AND' | 'OR';
  field: string;
  isNot: boolean;
  values: string[];
}

/** Reads `kind:novel,poem[AND]lent!:1`, or throws a SyntaxError that names the wrong term. */
export function parseShowOn(text: string): ShowOnTerm[] {
  const pieces = ['AND', ...text.split(/\[(AND|OR)\]/)];
  return pieces.flatMap((term, index): ShowOnTerm[] => {
    if (index % 2 === 0) return [];
    const [, field = '', not, values = ''] = /^([^:!]*)(!?):(.*)$/s.exec(term) ?? [];
    if (field.trim() === '')
      throw new SyntaxError(`"${term.slice(0, 80)}" is not a showon term such as kind:novel,poem or lent!:1.`);
    const join = pieces[index - 1] === 'OR' ? 'OR' : 'AND';
    return [{ join, field: field.trim(), isNot: not === '!', values: values.split(',').map((value) => value.trim()) }];
  });
}

/** Whether a field with these terms is shown while the form holds these values. */
export function isShown(
  terms: readonly ShowOnTerm[] | undefined,
  valueOf: (field: string) => Json | undefined,
): boolean {
  return (terms ?? []).reduce((shown, { join, field, isNot, values }) => {
    const held = [valueOf(field)].flat().map((value) => textOf(typeof value === 'boolean' ? Number(value) : value));
    const holds = held.some((value) => values.includes(value)) !== isNot;
    return join === 'OR' ? shown || holds : shown && holds;
  }, true);
}
