import type { JsonObject } from '../../shared/values.ts';
import { chunks } from '../common/lists.ts';
import type { Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { digestOf, type SystemDatabase } from '../system/system-database.ts';
import { recordAddress } from './entries.ts';

export type AttachmentKind = 'translation' | 'draft' | 'tags';

export interface Attachment {
  /** A language for a translation, a user's id for a draft. */
  variant: string;
  content: JsonObject;
  at: string;
}

/** What belongs to a record but has no column in the user's table. */
export class Attachments {
  readonly #system: SystemDatabase;
  readonly #entity: Entity;
  readonly #kind: AttachmentKind;

  constructor(system: SystemDatabase, entity: Entity, kind: AttachmentKind) {
    this.#system = system;
    this.#entity = entity;
    this.#kind = kind;
  }

  async of(row: Snapshot): Promise<Attachment[]> {
    const stored = await this.#table()
      .where({ record: recordAddress(this.#entity, row) })
      .orderBy('variant');
    return stored.map(({ variant, content, at }) => ({ variant, content: JSON.parse(content), at }));
  }

  /** One variant of many rows: a look-up for each of them. */
  async ofMany(rows: readonly Snapshot[], variant: string): Promise<(row: Snapshot) => JsonObject | undefined> {
    const found = new Map<string, JsonObject>();
    for (const batch of chunks(rows, 1000)) {
      const addresses = batch.map((row) => recordAddress(this.#entity, row));
      for (const { record, content } of await this.#table().where({ variant }).whereIn('record', addresses)) {
        found.set(record, JSON.parse(content));
      }
    }
    return (row) => found.get(recordAddress(this.#entity, row));
  }

  /** Empty content removes the attachment. */
  put(row: Snapshot, variant: string, content: JsonObject): Promise<void> {
    return this.#put(recordAddress(this.#entity, row), variant, content);
  }

  /** The same for later. It does not hold on to the row, since an import may leave very many waiting. */
  putting(row: Snapshot, variant: string, content: JsonObject): () => Promise<void> {
    const record = recordAddress(this.#entity, row);
    return () => this.#put(record, variant, content);
  }

  async #put(record: string, variant: string, content: JsonObject): Promise<void> {
    const place = { record, kind: this.#kind, variant };
    if (Object.keys(content).length === 0) {
      await this.#table().where(place).delete();
      return;
    }
    const values = {
      source: digestOf(this.#entity.table.id),
      content: JSON.stringify(content),
      at: this.#system.time(),
    };
    await this.#system
      .table('attachments')
      .insert({ ...place, ...values })
      .onConflict(['record', 'kind', 'variant'])
      .merge();
  }

  #table() {
    return this.#system.table('attachments').where({ kind: this.#kind });
  }
}

/** A new record may get the key of one that another program has deleted. */
export async function clearAttachments(system: SystemDatabase, addresses: readonly string[]): Promise<void> {
  for (const batch of chunks(addresses, 1000)) await system.table('attachments').whereIn('record', batch).delete();
}

export async function moveAttachments(
  system: SystemDatabase,
  entity: Entity,
  from: Snapshot,
  to: Snapshot,
): Promise<void> {
  await clearAttachments(system, [recordAddress(entity, to)]);
  await system
    .table('attachments')
    .where({ record: recordAddress(entity, from) })
    .update({ record: recordAddress(entity, to) });
}

/** Where a deleted record's attachments wait for an undo, out of sight of whichever record gets its key. */
export const graveOf = (address: string, changeId: string): string => digestOf(address, changeId);

/** They take the change's id as their source, and so expire with it. */
export async function buryAttachments(
  system: SystemDatabase,
  addresses: readonly string[],
  changeId: string,
): Promise<void> {
  for (const batch of chunks(addresses, 1000)) {
    for (const { record } of await system.table('attachments').whereIn('record', batch).distinct('record'))
      await system
        .table('attachments')
        .where({ record })
        .update({ record: graveOf(record, changeId), source: changeId });
  }
}

/** The graves that a change has dug. */
export async function gravesOf(system: SystemDatabase, changeId: string): Promise<Set<string>> {
  return new Set(await system.table('attachments').where({ source: changeId }).pluck('record'));
}

export async function reviveAttachments(
  system: SystemDatabase,
  table: string,
  record: string,
  grave: string,
): Promise<void> {
  await clearAttachments(system, [record]);
  await system
    .table('attachments')
    .where({ record: grave })
    .update({ record, source: digestOf(table) });
}
