import { ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { quoted, suggest } from '../common/naming.ts';
import { defaultLayouts } from '../component/templates.ts';
import { keyOfPiece, type DesignLayer, type Piece, type PieceName } from '../config/design-layer.ts';
import { formatElement } from '../config/xml-writer.ts';
import { element, type XmlElement } from '../config/xml.ts';
import type { Column } from '../database/schema.ts';
import type { FormKind } from '../forms/scaffold.ts';
import type { PieceChange } from './store.ts';
import type { Subject } from './workshop.ts';

const LONGEST_TEXT = 2000;

export const isSameXml = (one: XmlElement | undefined, other: XmlElement | undefined): boolean =>
  (one && formatElement(one)) === (other && formatElement(other));

/** A design layer that is being changed. */
export class Draft {
  readonly #before: ReadonlyMap<string, Piece>;
  readonly #pieces: Map<string, Piece>;

  constructor({ pieces }: DesignLayer) {
    this.#before = new Map(pieces.map((piece) => [keyOfPiece(piece), piece]));
    this.#pieces = new Map(this.#before);
  }

  get pieces(): Piece[] {
    return [...this.#pieces.values()];
  }

  /** A copy, to change and to `set`. */
  get(name: PieceName): XmlElement | undefined {
    return structuredClone(this.#pieces.get(keyOfPiece(name))?.element);
  }

  set({ component, owner, tag, id }: PieceName, wanted: XmlElement | undefined): void {
    const name = { component, owner, tag, id };
    if (wanted) this.#pieces.set(keyOfPiece(name), { ...name, element: wanted });
    else this.#pieces.delete(keyOfPiece(name));
  }

  changes(): PieceChange[] {
    return [...new Map([...this.#before, ...this.#pieces])].flatMap(([key, { component, owner, tag, id }]) => {
      const [before, after] = [this.#before, this.#pieces].map((pieces) => pieces.get(key)?.element);
      return isSameXml(before, after) ? [] : [{ component, owner, tag, id, before, after }];
    });
  }
}

export const inModel = ({ view }: Pick<Subject, 'view'>, tag: PieceName['tag'], id: string): PieceName => ({
  component: view.component,
  owner: { kind: 'model', name: view.model.name },
  tag,
  id,
});

export const inView = ({ view }: Subject, tag: PieceName['tag'], id: string): PieceName => ({
  component: view.component,
  owner: { kind: 'view', name: view.name },
  tag,
  id,
});

/** The name becomes a folder when the form is pulled. */
export function formPiece(subject: Subject, kind: FormKind): PieceName {
  if (/[/\\\0]|^\.|^frontend$/.test(subject.view.name))
    throw new ValidationError(`No folder can be called ${quoted(subject.view.name)}, so its forms cannot be designed.`);
  return inView(subject, 'form', defaultLayouts[kind]);
}

/** What the files alone say of the subject's model, and of its view. */
export const modelInFiles = ({ component, view }: Pick<Subject, 'component' | 'view'>) =>
  component.xml.inFiles.model((name) => component.models.find(name) === view.model);
export const viewInFiles = ({ component, view }: Subject) =>
  component.xml.inFiles.view((name) => component.views.find(name) === view);

/** An empty value stays only where it has something below it to take away. */
export function setAttribute(target: XmlElement, name: string, value: string, below: string | undefined): void {
  if (value === (below ?? '')) delete target.attributes[name];
  else target.attributes[name] = value;
}

/** Changes a `<column>`. One that then says nothing is dropped. */
export function changeColumn(
  draft: Draft,
  subject: Pick<Subject, 'view'>,
  name: string,
  change: (column: XmlElement) => void,
): void {
  const piece = inModel(subject, 'column', name);
  const column = draft.get(piece) ?? element('column', { name });
  change(column);
  column.children = column.children.filter(
    ({ attributes, children }) => Object.keys(attributes).length + children.length > 0,
  );
  draft.set(piece, Object.keys(column.attributes).length + column.children.length > 1 ? column : undefined);
}

export function assertReadsOptions({ component }: Subject): void {
  if (!component.xml.isMagic)
    throw new ValidationError(
      `The factory of ${component.name} reads no options or relations from XML. Set its factoryClass to Magic.`,
    );
}

/** Text as XML can hold it, on one line. */
export function lineIn(input: Input): string {
  const text = input.blank ? '' : input.text().replace(/\s+/g, ' ').trim();
  if (text.length > LONGEST_TEXT) throw input.problem(`Enter at most ${LONGEST_TEXT} characters.`);
  if (/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u.test(text)) throw input.problem('This holds a character that XML cannot.');
  return text;
}

export function columnIn({ entity }: Subject, input: Input): Column {
  const column = entity.columns.get(input.text());
  if (column) return column;
  throw input.problem(
    `${entity.name} has no column ${quoted(input.value)}.${suggest(input.text(), entity.columns.keys())}`,
  );
}

/** A grid's query string, with a line for each part and no more escaping than it needs. */
export function stateLines(input: Input): string {
  const escape = (text: string) => text.replace(/[%&+\p{Cc}\uFFFE\uFFFF]|^\s|\s$/gu, encodeURIComponent);
  const parts = [...new URLSearchParams(input.blank ? '' : input.text())];
  return parts.map(([name, value]) => `${escape(name).replaceAll('=', '%3D')}=${escape(value)}`).join('\n');
}
