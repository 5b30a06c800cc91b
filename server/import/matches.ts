import type { Item } from '../../shared/replies.ts';
import type { Json, JsonObject } from '../../shared/values.ts';
import { tryParseValue } from '../database/values.ts';
import { areUnique } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import type { Description } from '../../shared/description.ts';
import type { Controller } from '../controller/controller.ts';
import type { ImportField, MappedColumn } from './columns.ts';

const pathOf = ({ field }: MappedColumn) => formatPath(field.column?.name ?? field.name);

/** Equal for equal values, whatever their spelling: 10 is 10.00. */
export const valueKey = ({ column }: ImportField, value: Json | undefined): string | undefined =>
  column && JSON.stringify(tryParseValue(column.type, value ?? null));

/** Finds the records that rows are about, with all that their cells may be compared with. */
export class Matches {
  /** The column by which many rows can be looked up at once: the only one to match by, if it is unique. */
  readonly bulkColumn: MappedColumn | undefined;
  readonly #controller: Controller;
  readonly #match: MappedColumn[];
  readonly #description: Description;
  readonly #ahead = new Map<string | undefined, Item[]>();

  constructor(controller: Controller, columns: MappedColumn[], match: MappedColumn[]) {
    this.#controller = controller;
    this.#match = match;
    const related = columns.flatMap(({ field: { relation }, index }) =>
      relation ? [{ path: formatPath(relation.name), index, isMany: relation.pivot !== undefined }] : [],
    );
    this.#description = {
      select: [
        ...related.flatMap(({ path, index, isMany }) => (isMany ? [] : [{ [`${path}.$ref`]: `$ref${index}` }])),
        '*',
      ],
      relation: Object.fromEntries(
        related.filter(({ isMany }) => isMany).map(({ path }) => [path, { select: '$label' }]),
      ),
    };
    const column = match.length === 1 ? match[0]?.field.column : undefined;
    const isPlain = column && ['integer', 'text', 'uuid'].includes(column.type.kind);
    this.bulkColumn = isPlain && areUnique(controller.newRecord().$entity, [column]) ? match[0] : undefined;
  }

  /** Looks up these values of the bulk column in one query, in place of what was looked up before. */
  async lookAhead(values: Json[]): Promise<void> {
    this.#ahead.clear();
    if (!this.bulkColumn) return;
    const { field } = this.bulkColumn;
    const wanted = values.filter((value) => valueKey(field, value) !== undefined);
    if (wanted.length === 0) return;
    const model = this.#controller.newRecord().where(pathOf(this.bulkColumn), 'in', wanted);
    const items = await model.orm({ ...this.#description, pagination: { limit: wanted.length } }).getItems();
    for (const value of wanted) this.#ahead.set(valueKey(field, value), []);
    // Where the database takes another spelling for equal, only it can say which row is meant.
    if (!items.every((item) => this.#ahead.get(valueKey(field, item[field.name]))?.push(item))) this.#ahead.clear();
  }

  /** Two at most, which is enough to tell one from several. */
  async find(wanted: JsonObject): Promise<Item[]> {
    const key = this.bulkColumn && valueKey(this.bulkColumn.field, wanted[this.bulkColumn.field.name]);
    const known = this.#ahead.get(key);
    // The row that asks may change the answer.
    this.#ahead.delete(key);
    if (known) return known;
    const model = this.#controller.newRecord();
    for (const column of this.#match) model.where(pathOf(column), wanted[column.field.name]);
    return model.orm({ ...this.#description, pagination: { limit: 2 } }).getItems();
  }
}
