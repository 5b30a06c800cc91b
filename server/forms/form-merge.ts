// A form with merge="1" says only how it differs from the form below it. Its elements take effect one after another.
import { zip } from '../common/lists.ts';
import { Diagnostics } from '../config/diagnostics.ts';
import { childOf, childrenOf, descendantsOf, element, isOn, type XmlElement } from '../config/xml.ts';
import { setsByName } from './fieldsets.ts';

const PLACING = ['after', 'before', 'remove', 'merge'];
/** In a grid, these are its column's, and the others its cell's. */
const OF_HEADER = ['label', 'hidden', 'pinned', 'total', 'tdwidth', 'sortable'];

export const isMerging = (form: XmlElement): boolean => isOn(form.attributes.merge);

const isColumn = ({ name, attributes }: XmlElement) => name === 'header' && !isOn(attributes.onlyFilter);

function takeOver(target: XmlElement, change: XmlElement, isTaken: (attribute: string) => boolean = () => true): void {
  for (const [name, value] of Object.entries(change.attributes))
    if (!PLACING.includes(name) && isTaken(name)) target.attributes[name] = value;
  target.at = change.at ?? target.at;
}

class Merger {
  readonly form: XmlElement;
  readonly #sets: Map<string, XmlElement[]>;
  readonly #warn: (change: XmlElement, message: string) => void;

  constructor(form: XmlElement, warn: (change: XmlElement, message: string) => void) {
    [this.form, this.#sets, this.#warn] = [form, setsByName(form), warn];
  }

  fieldset(change: XmlElement): void {
    const { name = '', remove } = change.attributes;
    const known = this.#sets.get(name);
    const [first = element('fieldset', { name }), ...more] = known ?? [];
    if (!known) this.#sets.set(name, [first]);
    if (first !== this.form) {
      takeOver(first, change);
      const anchor = this.#anchorOf(change, (other) => this.#sets.get(other)?.[0]);
      if (anchor ?? !known) this.#put(first, anchor, change, this.form);
      if (isOn(remove)) for (const set of [first, ...more]) this.#take(set);
    }
    for (const field of childrenOf(change, 'field')) this.field(field, more.at(-1) ?? first);
  }

  /** Inside a `<fieldset>`, it goes to the end of that unless it says otherwise. Gives the field, and the one it now stands by. */
  field(change: XmlElement, into?: XmlElement): [field: XmlElement | undefined, anchor?: XmlElement] {
    const known = this.#fieldNamed(change.attributes.name);
    if (isOn(change.attributes.remove)) {
      if (!known) this.#warn(change, `The form below has no field "${change.attributes.name}" to remove.`);
      for (const each of this.#fields().filter(({ attributes }) => attributes.name === change.attributes.name))
        this.#take(each);
      return [known];
    }
    const [field, anchor] = [known ?? element('field', {}), this.#anchorOf(change, (name) => this.#fieldNamed(name))];
    takeOver(field, change);
    if (change.children.length > 0) field.children = change.children;
    if (anchor ?? into ?? !known) this.#put(field, anchor, change, into ?? childOf(this.form, 'fieldset') ?? this.form);
    return [field, anchor];
  }

  /** A grid pairs its headers and its cells by position, so each goes where the other does. */
  column(change: XmlElement): void {
    const headers = this.#headersByField();
    const { name, remove, label } = change.attributes;
    const own = Object.entries(change.attributes).filter(([key]) => key === 'label' || !OF_HEADER.includes(key));
    const [field, anchor] = this.field({
      ...change,
      attributes: { ...Object.fromEntries(own), ...(label && { label }) },
    });
    const known = field && headers.get(field);
    if (isOn(remove)) return known && this.#take(known);
    const header = known ?? element('header', { name });
    takeOver(header, change, (key) => OF_HEADER.includes(key));
    const last = [...headers.values()].at(-1);
    if (anchor) this.#put(header, headers.get(anchor), change, this.#headerset());
    else if (!known) this.#put(header, last, element('header', { after: '' }), this.#headerset());
  }

  /** A header with a type stands for that filter of its name; one without, for its column. */
  header(change: XmlElement): void {
    const { name, type, remove } = change.attributes;
    const named = descendantsOf(this.form).filter((each) => each.name === 'header' && each.attributes.name === name);
    const known = named.find((each) =>
      type ? each.attributes.type?.toLowerCase() === type.toLowerCase() : isColumn(each),
    );
    if (isOn(remove)) {
      if (!known) this.#warn(change, `The form below has no such header "${name}" to remove.`);
      else if (isColumn(known)) known.attributes.type = 'Field';
      else this.#take(known);
      return;
    }
    const header = known ?? element('header', { onlyFilter: '1' });
    takeOver(header, change);
    if (change.children.length > 0) header.children = change.children;
    if (!known) this.#headerset().children.push(header);
  }

  /** Those of its children that the one below has too, it replaces. */
  settings(change: XmlElement, idOf: (child: XmlElement) => string | undefined): void {
    const known = childOf(this.form, change.name);
    if (!known) return void this.form.children.unshift(change);
    const replaced = change.children.map(idOf);
    known.children = [...known.children.filter((child) => !replaced.includes(idOf(child))), ...change.children];
    Object.assign(known, { text: change.text, at: change.at ?? known.at });
  }

  #fields(): XmlElement[] {
    return descendantsOf(this.form).filter(({ name }) => name === 'field');
  }

  #fieldNamed(wanted: string | undefined): XmlElement | undefined {
    return this.#fields().find(({ attributes }) => attributes.name === wanted);
  }

  #headerset(): XmlElement {
    const known = childrenOf(this.form, 'headerset').at(-1);
    if (known) return known;
    this.form.children.unshift(element('headerset', {}));
    return this.#headerset();
  }

  /** Where one of a pair was left to be understood, it is written out first. */
  #headersByField(): Map<XmlElement, XmlElement> {
    if (!childOf(this.form, 'fieldset')) this.form.children.push(element('fieldset', { name: 'items' }));
    const [fields, headers] = [this.#fields(), descendantsOf(this.form).filter(isColumn)];
    for (const { attributes } of headers.slice(fields.length)) {
      const type = /^(rowselect|selectrow)$/i.test(attributes.type ?? '') ? 'SelectRow' : undefined;
      childrenOf(this.form, 'fieldset')
        .at(-1)
        ?.children.push(element('field', { name: attributes.name, type }));
    }
    const added = fields.slice(headers.length).map(({ attributes }) => element('header', { name: attributes.name }));
    this.#headerset().children.push(...added);
    return new Map(zip(this.#fields(), [...headers, ...added]));
  }

  #anchorOf(change: XmlElement, find: (name: string) => XmlElement | undefined): XmlElement | undefined {
    const name = change.attributes.after ?? change.attributes.before;
    const anchor = name === undefined || name === change.attributes.name ? undefined : find(name);
    if (name !== undefined && !anchor)
      this.#warn(change, `The form below has no "${name}" to put this ${change.name} next to.`);
    return anchor === this.form ? undefined : anchor;
  }

  #parentOf(child: XmlElement): XmlElement | undefined {
    return descendantsOf(this.form).find(({ children }) => children.includes(child));
  }

  #take(child: XmlElement): void {
    const siblings = this.#parentOf(child)?.children;
    siblings?.splice(siblings.indexOf(child), 1);
  }

  #put(child: XmlElement, anchor: XmlElement | undefined, change: XmlElement, otherwise: XmlElement): void {
    this.#take(child);
    const siblings = anchor && this.#parentOf(anchor)?.children;
    if (siblings) siblings.splice(siblings.indexOf(anchor) + Number(change.attributes.after !== undefined), 0, child);
    else otherwise.children.push(child);
  }
}

/** A copy of the form with the changes made. Its elements keep their `span`, so that its own file can be edited to match. */
export function layOverForm(below: XmlElement, changes: XmlElement, diagnostics?: Diagnostics): XmlElement {
  const form = structuredClone(below);
  const merger = new Merger(form, ({ at }, message) => diagnostics?.warn(at, message));
  const isGrid = form.attributes.type === 'browse' || childOf(form, 'headerset') !== undefined;
  // Its type stays: a list's fields must not pass for an edit form's.
  takeOver(form, { ...changes, at: undefined }, (name) => name !== 'type');
  const apply = (change: XmlElement): void => {
    if (change.name === 'headerset' || (isGrid && change.name === 'fieldset')) change.children.forEach(apply);
    else if (change.name === 'orm' || change.name === 'filters') merger.settings(change, ({ name }) => name);
    else if (change.name === 'views') merger.settings(change, ({ attributes }) => attributes.title);
    else if (change.name === 'fieldset') merger.fieldset(change);
    else if (!change.attributes.name) diagnostics?.error(change.at, `<${change.name}> needs a name attribute.`);
    else if (change.name === 'header' && isGrid) merger.header(change);
    else if (change.name !== 'field')
      diagnostics?.warn(change.at, `<${change.name}> has no meaning in this merging form.`);
    else if (isGrid) merger.column(change);
    else merger.field(change);
  };
  structuredClone(changes.children).forEach(apply);
  return form;
}
