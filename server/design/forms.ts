// The smallest merging form that turns what the files give into what was arranged on the screen.
import { isDesigned } from '../config/design-layer.ts';
import { element, type XmlElement } from '../config/xml.ts';
import { layOverForm } from '../forms/form-merge.ts';
import type { FormKind } from '../forms/scaffold.ts';
import { formPiece, type Draft } from './draft.ts';
import type { Subject } from './workshop.ts';

/** A view's form as far as its files, or with the design layer too. What its columns say is not in it. */
export function formWith(
  { view }: Pick<Subject, 'view'>,
  kind: FormKind,
  top: 'files' | 'design',
): XmlElement | undefined {
  const layers = view.$formLayers(kind);
  const over = layers?.over.filter(({ at }) => top === 'design' || !isDesigned(at)) ?? [];
  return layers && over.reduce((below, changes) => layOverForm(below, changes), layers.base);
}

export function changeForm(draft: Draft, subject: Subject, kind: FormKind, change: (form: XmlElement) => void): void {
  const piece = formPiece(subject, kind);
  const form = draft.get(piece) ?? element('form', { merge: '1' });
  change(form);
  draft.set(piece, Object.keys(form.attributes).length + form.children.length > 1 ? form : undefined);
}

/** The most of the wanted names that are in their order already. */
function staying(present: readonly string[], wanted: readonly string[]): Set<string> {
  const runs: string[][] = [];
  for (const name of wanted.filter((each) => present.includes(each))) {
    const earlier = runs.filter((run) => present.indexOf(run.at(-1) ?? '') < present.indexOf(name));
    runs.push([...(longest(earlier) ?? []), name]);
  }
  return new Set(longest(runs));
}

const longest = (runs: string[][]) =>
  runs.reduce<string[] | undefined>((best, run) => (run.length > (best?.length ?? 0) ? run : best), undefined);

/** For each name that has to move: the next one that stays, or none where it goes to the end. */
export function movesOf(present: readonly string[], wanted: readonly string[]): Map<string, { before?: string }> {
  const stays = staying(present, wanted);
  return new Map(
    wanted.flatMap((name, index) =>
      stays.has(name) ? [] : [[name, { before: wanted.slice(index).find((each) => stays.has(each)) }] as const],
    ),
  );
}

/** Those of the wanted attributes that differ from the present ones. */
export const differing = (present: Record<string, string>, wanted: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(wanted).filter(([name, value]) => value !== present[name]));
