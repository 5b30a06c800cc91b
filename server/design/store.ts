// The design layer in the system database, and what each of its revisions did.
import type { Actor } from '../access/actor.ts';
import { writeLog } from '../access/access-log.ts';
import { amend } from '../access/administration.ts';
import type { DesignLayer, Piece, PieceName } from '../config/design-layer.ts';
import type { XmlElement } from '../config/xml.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import type { DesignRow } from '../system/tables.ts';

const KEPT_REVISIONS = 1000;

export interface PieceChange extends PieceName {
  before?: XmlElement;
  after?: XmlElement;
}

/** `file` is under the site's `overrides`. */
export interface FileChange {
  file: string;
  before?: string;
  after?: string;
}

/** It is stored as JSON, so its shape only ever grows. */
export interface Changes {
  pieces: PieceChange[];
  files: FileChange[];
  /** The keys of the pieces that were set, whether they stayed in the layer or went to the files. */
  touched: string[];
}

export type Revision = Omit<DesignRow, 'pieces' | 'changes'> & Changes;

export async function readDesign(system: SystemDatabase): Promise<DesignLayer> {
  const latest = await system.table('designs').orderBy('revision', 'desc').first('revision', 'pieces');
  return { revision: latest?.revision ?? 0, pieces: JSON.parse(latest?.pieces ?? '[]') };
}

/** Newest first. */
export async function readRevisions(system: SystemDatabase, from: number, to: number): Promise<Revision[]> {
  const rows = await system.table('designs').whereBetween('revision', [from, to]).orderBy('revision', 'desc');
  return rows.map(({ revision, at, username, summary, changes }) => {
    const done: Changes = JSON.parse(changes);
    return { revision, at, username, summary, ...done };
  });
}

/** Stores the revision after `base`, and says whether it could: somebody else may have been quicker. */
export function addRevision(
  system: SystemDatabase,
  actor: Actor,
  base: number,
  { summary, pieces, changes }: { summary: string; pieces: readonly Piece[]; changes: Changes },
): Promise<boolean> {
  return amend(system, actor, async ({ designRevision }) => {
    if (designRevision !== base) return false;
    const revision = base + 1;
    await system.table('counters').where({ name: 'design' }).update({ value: revision });
    await system.table('designs').where({ revision: base }).update({ pieces: '[]' });
    await system
      .table('designs')
      .where('revision', '<=', revision - KEPT_REVISIONS)
      .delete();
    await system.table('designs').insert({
      revision,
      at: system.time(),
      username: actor.user?.username ?? null,
      summary,
      pieces: JSON.stringify(pieces),
      changes: JSON.stringify(changes),
    });
    await writeLog(system, 'design', actor, `Revision ${revision}: ${summary}`);
    return true;
  });
}
