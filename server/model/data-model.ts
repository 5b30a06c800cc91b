import type { Modifiers } from 'objection';
import { ValidationError } from '../common/errors.ts';
import { isJson } from '../common/input.ts';
import { zip } from '../common/lists.ts';
import { suggest } from '../common/naming.ts';
import { isDated } from '../database/schema.ts';
import type { Change } from '../history/change.ts';
import {
  findColumn,
  findRelation,
  liveValuesOf,
  meaningOf,
  trashColumnOf,
  type Relation,
  type RelationType,
} from '../orm/entity.ts';
import { isMask } from '../orm/masks.ts';
import type { Snapshot } from '../orm/reader.ts';
import { freeSlug, runAutoChecks } from './checks.ts';
import { Collection } from './collection.ts';
import { momentIn } from './filling.ts';
import { findTargets, readLinkEdit, writeLinks, type LinkEdit } from './links.ts';
import { assertNotLockedByOther, holderOf, writeLock } from './locks.ts';
import { moveRecord, renumber } from './ordering.ts';
import { pushRecord } from './push.ts';
import type { RecordId } from './query-model.ts';
import { RecordModel, type Fields } from './record-model.ts';
import {
  assertWritable,
  copiedValues,
  insertRecord,
  stamp,
  updateRecord,
  withoutHiddenFields,
  writesOf,
} from './saving.ts';

/** A model whose fields and loaded relations can be read and set as properties. */
export type RecordOf<Kind extends DataModel, Shape = Fields> = Kind & Shape;

/** The attributes of a `<relation>` in fof.xml. Keys of several columns are comma lists. */
export interface RelationOptions {
  type: RelationType;
  foreignModelClass?: string;
  localKey?: string;
  foreignKey?: string;
  pivotTable?: string;
  pivotLocalKey?: string;
  pivotForeignKey?: string;
}

export const TRASHED = -2;

/** A model of a table. Every write, from a form, a task or your own code, goes through `save` or `forceDelete`. */
export class DataModel extends RecordModel {
  /** Where the naming conventions do not fit. `#__` is the site's prefix. */
  static tableName?: string;
  static idFieldName?: string | string[];
  /** `{ enabled: 'published' }` gives the column `published` the role of `enabled`. */
  static aliasFields: Record<string, string> = {};
  static relations: Record<string, RelationOptions> = {};
  /** Objection modifiers by name, for `modify`, `query()` and filters of the type `modifier`. */
  static modifiers: Modifiers = {};

  /** Submitted values of the fields that behaviours add, such as `tags`. */
  readonly $extras = new Map<string, unknown>();
  /** Columns that a copy does not take over. */
  readonly $withheld = new Set<string>();
  readonly #links = new Map<Relation, LinkEdit>();

  /** Sets fields, and relations by id. A many-to-many relation is written by the next save. */
  async bind(data: Fields): Promise<this> {
    const given = { ...data };
    await this.triggerEvent('BeforeBind', given);
    const extras = this.$definition.behaviours.flatMap(({ extraFields }) => extraFields ?? []);
    for (const [name, value] of Object.entries(given)) {
      const relation = findRelation(this.$entity, name);
      // A mask that was read and sent back is no new value.
      if (isMask(value) && this.$entity.masks.some(({ column }) => column === findColumn(this.$entity, name))) continue;
      if (this.hasField(name)) this.setFieldValue(name, value);
      else if (relation?.type === 'belongsToMany') this.#links.set(relation, readLinkEdit(name, value));
      else if (relation?.type === 'belongsTo') await this.#referTo(relation, value);
      else if (extras.includes(name)) this.$extras.set(name, value);
      else
        throw new ValidationError({ [name]: `There is no such field.${suggest(name, this.$entity.columns.keys())}` });
    }
    await this.triggerEvent('AfterBind', given);
    return this;
  }

  /** Override it to add your own checks; throw to refuse. */
  async check(): Promise<void> {
    await this.triggerEvent('BeforeCheck');
    if (this.$definition.options.autoChecks) await runAutoChecks(this);
  }

  /** Inserts the record, or updates its changed fields. */
  save(data: Fields = {}): Promise<this> {
    return this.$write(this.exists() ? 'edit' : 'add', async (change) => {
      const given = { ...data };
      await this.triggerEvent('BeforeSave', given);
      await this.bind(given);
      await this.check();
      const { isStored } = this.$attributes;
      await this.triggerEvent(isStored ? 'BeforeUpdate' : 'BeforeCreate');
      const row = await this.#store(change);
      this.$attributes.load(row);
      await this.#saveLinks(change, row);
      await this.triggerEvent(isStored ? 'AfterUpdate' : 'AfterCreate', change);
      await this.triggerEvent('AfterSave', change);
      this.$extras.clear();
    });
  }

  /** What `save` does, as part of a change, for a plain `DataModel` whose events nobody hears. */
  async $saveUnheard(change: Change, data: Fields): Promise<unknown> {
    const { $entity: entity, $attributes: attributes } = this;
    const names = Object.keys(data);
    if (entity.masks.length > 0 || !names.every((name) => this.hasField(name))) return this.save(data);
    for (const name of names) this.setFieldValue(name, data[name]);
    if (this.$definition.options.autoChecks) await runAutoChecks(this);
    return attributes.load(await this.#store(change));
  }

  /** Makes this instance a new record, and saves it. */
  create(data: Fields): Promise<this> {
    return this.reset().save(data);
  }

  async firstOrNew(data: Fields): Promise<this> {
    return (await this.find(data)) ?? this.bind(data);
  }

  async firstOrCreate(data: Fields): Promise<this> {
    return (await this.find(data)) ?? this.create(data);
  }

  /** Saves the record and its loaded relations, as one change. */
  push(): Promise<this> {
    return this.$write('edit', () => pushRecord(this));
  }

  /** Saves a duplicate, with `data` on top, and gives it. */
  async copy(data: Fields = {}): Promise<this> {
    const copy = this.tmpInstance();
    await this.$write('copy', async () => {
      await this.triggerEvent('BeforeCopy');
      const taken = [...copiedValues(this.$entity, this.$row())].filter(([name]) => !this.$withheld.has(name));
      copy.$attributes.load(new Map(taken), false);
      const slug = this.hasField('slug') ? this.getFieldValue('slug') : undefined;
      if (typeof slug === 'string' && slug) copy.setFieldValue('slug', await freeSlug(this, slug));
      await this.saveCopy(copy, data);
      await this.triggerEvent('AfterCopy', copy);
    });
    return copy;
  }

  /** Updates the `modified` stamps alone. */
  touch(userId?: number): Promise<this> {
    this.$row();
    stamp(this, 'modified', userId);
    const now = new Date(this.container.internals.reader.now().epochMilliseconds);
    for (const column of this.$entity.columns.values()) {
      const { on, clock } = meaningOf(this.$entity, column).stamp ?? {};
      if (on === 'modified' && clock !== 'database') this.$attributes.set(column, momentIn(column, now, clock?.zone));
    }
    return this.save();
  }

  /** Deletes this record, or the one with this id. With the option `softDelete`, it trashes it instead. */
  async delete(id?: RecordId): Promise<this> {
    if (id !== undefined) await this.findOrFail(id);
    return this.$definition.options.softDelete ? this.trash() : this.forceDelete();
  }

  async forceDelete(id?: RecordId): Promise<this> {
    if (id !== undefined) await this.findOrFail(id);
    return this.$write('remove', async (change) => {
      const row = await change.lock(this.$entity, this.$row());
      await assertNotLockedByOther(this, row);
      await this.triggerEvent('BeforeDelete');
      await this.deleteRow(change, row);
      await this.triggerEvent('AfterDelete', change);
      this.$attributes.load(row, false);
    });
  }

  publish(): Promise<this> {
    return this.#setEnabled('Publish', 1);
  }

  unpublish(): Promise<this> {
    return this.#setEnabled('Unpublish', 0);
  }

  archive(): Promise<this> {
    return this.#setEnabled('Archive', this.$definition.options.archivedValue);
  }

  trash(): Promise<this> {
    return this.#setTrash('Trash') ?? this.#setEnabled('Trash', TRASHED);
  }

  /** Takes a record out of the trash. Where `enabled` put it there, it is then unpublished. */
  restore(): Promise<this> {
    return this.#setTrash('Restore') ?? this.#setEnabled('Restore', 0);
  }

  /** Whether another user holds a lock that has not expired. */
  isLocked(): boolean {
    const holder = holderOf(this, this.$row());
    return holder !== undefined && holder.userId !== this.container.user?.id;
  }

  lock(userId = this.container.user?.id): Promise<this> {
    if (userId === undefined) throw new TypeError('A lock needs a user: call lock(userId).');
    return this.#setLock('Lock', userId);
  }

  unlock(): Promise<this> {
    return this.#setLock('Unlock', undefined);
  }

  /** Moves the record so many places later, or earlier if negative. */
  move(places: number): Promise<this> {
    return this.$write('move', async (change) => {
      await this.triggerEvent('BeforeMove', places);
      this.$attributes.load(await moveRecord(this, change, places));
      await this.triggerEvent('AfterMove', places);
    });
  }

  /** Numbers the rows from 1 in their present order. Those with a negative ordering stay as they are. */
  reorder(): Promise<this> {
    return this.$write('reorder', async (change) => {
      await this.triggerEvent('BeforeReorder');
      await renumber(this, change);
      await this.triggerEvent('AfterReorder');
    });
  }

  /** The stored row behind this instance. */
  $row(): Snapshot {
    const { row, isStored } = this.$attributes;
    if (row && isStored) return row;
    throw new ValidationError(`No record of ${this.getName()} is loaded. Call find() first.`);
  }

  /** If the work fails, the database rolls back and this instance returns to what it was. */
  async $write(task: string, work: (change: Change) => Promise<void>): Promise<this> {
    assertWritable(this.$entity);
    const restore = this.$attributes.checkpoint();
    try {
      await this.container.change(task, work, this.getName());
    } catch (error) {
      restore();
      throw withoutHiddenFields(this, error);
    }
    return this;
  }

  protected insertRow(change: Change): Promise<Snapshot> {
    return insertRecord(this, change);
  }

  protected updateRow(change: Change, loaded: Snapshot): Promise<Snapshot> {
    return updateRecord(this, change, loaded);
  }

  protected deleteRow(change: Change, row: Snapshot): Promise<void> {
    return writesOf(this, change).delete(row);
  }

  protected saveCopy(copy: this, data: Fields): Promise<this> {
    return copy.save(data);
  }

  #store(change: Change): Promise<Snapshot> {
    const { row: loaded, isStored } = this.$attributes;
    if (!isStored || this.getChangedFields().length > 0) stamp(this, isStored ? 'modified' : 'created');
    return isStored && loaded ? this.updateRow(change, loaded) : this.insertRow(change);
  }

  async #saveLinks(change: Change, row: Snapshot): Promise<void> {
    if (this.#links.size > 0) await assertNotLockedByOther(this, row);
    for (const [relation, edit] of this.#links) {
      await writeLinks(this.container, change, this.$entity, row, relation, edit);
      this.$related.delete(relation);
    }
    this.#links.clear();
  }

  async #referTo(relation: Relation, value: unknown): Promise<void> {
    const id = value instanceof DataModel ? value.getId() : value;
    if (!isJson(id) || value instanceof Collection)
      throw new ValidationError({ [relation.name]: 'Give the id of a record.' });
    const { reader } = this.container.internals;
    const [target] = id === null ? [] : await findTargets(reader, relation, [id], true);
    const values = zip(relation.to, target?.values ?? relation.to.map(() => null));
    for (const [column, [{ type }, stored]] of zip(relation.from, values)) {
      // A column that the key shares with the record's own key, such as a tenant, is not cleared with it.
      if (target || column.nullable || !relation.from.some(({ nullable }) => nullable)) {
        this.$attributes.set(column, reader.database.dialect.decode(type, stored));
      }
    }
    if (target && relation.kind) this.$attributes.set(relation.kind.column, relation.kind.values[0]);
    this.$related.delete(relation);
  }

  #setEnabled(event: string, state: number): Promise<this> {
    const column = findColumn(this.$entity, 'enabled');
    if (!column || (column.type.kind === 'boolean' && state !== 0 && state !== 1)) {
      const lack = column ? `its column ${column.name} is only true or false` : 'it has no enabled column';
      return Promise.reject(new ValidationError(`${this.getName()} cannot ${event.toLowerCase()}: ${lack}.`));
    }
    return this.#setState(event, { [column.name]: column.type.kind === 'boolean' ? state === 1 : state });
  }

  /** Nothing where the table has no `deleted_at` or the like. */
  #setTrash(event: 'Trash' | 'Restore'): Promise<this> | undefined {
    const column = trashColumnOf(this.$entity);
    if (!column) return undefined;
    const [live = null] = liveValuesOf(column);
    const now = new Date(this.container.internals.reader.now().epochMilliseconds);
    const isTime = isDated(column.type) || /at$/i.test(column.name);
    const mark = isTime ? momentIn(column, now) : column.type.kind === 'boolean' || 1;
    // What is in the trash already keeps the time at which it was put there.
    const isThere = this.exists() && !liveValuesOf(column).some((each) => each === this.getFieldValue(column.name));
    return this.#setState(
      event,
      event === 'Restore' ? { [column.name]: live } : isThere ? {} : { [column.name]: mark },
    );
  }

  #setState(event: string, values: Fields): Promise<this> {
    return this.$write(event.toLowerCase(), async () => {
      this.$row();
      await this.triggerEvent(`Before${event}`);
      await this.save(values);
      await this.triggerEvent(`After${event}`);
    });
  }

  #setLock(event: string, userId: number | undefined): Promise<this> {
    return this.$write(event.toLowerCase(), async (change) => {
      const row = await change.lock(this.$entity, this.$row());
      if (userId !== undefined && holderOf(this, row)?.userId !== userId) await assertNotLockedByOther(this, row);
      await this.triggerEvent(`Before${event}`);
      this.$attributes.refresh(await writeLock(this, change, row, userId), ['locked_on', 'locked_by']);
      await this.triggerEvent(`After${event}`);
    });
  }
}
