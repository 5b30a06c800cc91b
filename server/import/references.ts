import { textOf, type Json } from '../../shared/values.ts';
import { quoted } from '../common/naming.ts';
import type { ControllerContainer } from '../controller/controller.ts';
import { tryParseValue } from '../database/values.ts';
import { isLabelled, LABEL_SEPARATOR } from '../export/cell-text.ts';
import type { Relation } from '../orm/entity.ts';
import { CellError } from './cells.ts';
import { plainName, type MappedColumn } from './columns.ts';

const MOST_CANDIDATES = 200;
const MOST_REMEMBERED = 100_000;

const textIn = (cell: Json) => textOf(isLabelled(cell) ? cell.$id : cell).trim();

/** Finds the records that cells name, by label or by id, among those that the user can see. */
export class References {
  readonly #container: ControllerContainer;
  readonly #found = new Map<string, Json>();

  constructor(container: ControllerContainer) {
    this.#container = container;
  }

  forget(): void {
    this.#found.clear();
  }

  /** What a cell that names one record has been found to mean before. */
  known({ field }: MappedColumn, cell: Json): Json | undefined {
    return field.relation?.pivot ? undefined : this.#found.get(`${field.name}\0${textIn(cell)}`);
  }

  async valueOf(column: MappedColumn, relation: Relation, cell: Json): Promise<Json> {
    if (!relation.pivot) return this.#one(column, relation, cell);
    const names = Array.isArray(cell) ? cell : textOf(cell).split(LABEL_SEPARATOR.trim());
    const values: Json[] = [];
    for (const name of names.filter((each) => textOf(each).trim()))
      values.push(await this.#one(column, relation, name));
    return [...new Set(values)];
  }

  async #one({ heading, field }: MappedColumn, relation: Relation, cell: Json): Promise<Json> {
    const { value = '$id', label = '$label' } = field.ui.source ?? {};
    const text = textIn(cell);
    const known = this.#found.get(`${field.name}\0${text}`);
    if (known !== undefined) return known;

    const search = async (path: string, match: 'exact' | 'like') => {
      const model = this.#container.internals.modelOf(relation.target).savestate(false).setIgnoreRequest(true);
      const items = await model
        .orm({
          select: [{ [value]: 'value' }, { [label]: 'label' }],
          search: { cell: { on: { [path]: match }, value: text } },
          pagination: { limit: match === 'exact' ? 2 : MOST_CANDIDATES },
        })
        .getItems();
      const isSame = (found: Json | undefined) => textOf(found).toLowerCase() === text.toLowerCase();
      return items.filter((item) => match === 'exact' || isSame(item.label)).map((item) => item.value ?? null);
    };
    // Under the column's own name, such as country_id, ids are meant. Under any other, labels are.
    const meansIds = isLabelled(cell) || (field.column !== undefined && plainName(heading) === plainName(field.name));
    const [byId, byLabel] = [() => search(value, 'exact'), () => search(label, 'exact')];
    for (const find of [...(meansIds ? [byId, byLabel] : [byLabel, byId]), () => search(label, 'like')]) {
      const [found, ...others] = await find();
      if (others.length > 0) throw new CellError(`Several records are called ${quoted(text)}. Give the id instead.`);
      if (found === undefined) continue;
      if (this.#found.size === MOST_REMEMBERED) this.forget();
      this.#found.set(`${field.name}\0${text}`, found);
      return found;
    }
    // The save decides about an id that no record has, such as Joomla's 0 for "none".
    if (meansIds && relation.guess && field.column?.type.kind !== 'integer') return text;
    if (meansIds && field.column?.type.kind === 'integer' && tryParseValue(field.column.type, text))
      return Number(text);
    throw new CellError(`There is no record ${quoted(text)} in ${relation.target.name}.`);
  }
}
