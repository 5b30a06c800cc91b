import type { DesignRevision } from '../../shared/design.ts';
import { ConflictError, NotFoundError } from '../common/errors.ts';
import { groupBy } from '../common/lists.ts';
import { fileOfPiece, settingsOf } from '../config/design-layer.ts';
import { formatElement } from '../config/xml-writer.ts';
import { Draft, isSameXml } from './draft.ts';
import { differenceOf, isAsBefore, reversed } from './files.ts';
import { overridesOf } from './pulling.ts';
import { readRevisions, type FileChange, type PieceChange, type Revision } from './store.ts';
import type { DesignedSite, Workshop } from './workshop.ts';

function whyNotUndoable(
  site: DesignedSite,
  { writesFiles }: Workshop,
  draft: Draft,
  { pieces, files }: Revision,
): string | undefined {
  if (files.length > 0 && !writesFiles) return 'This went into the files. Take it back there.';
  const isAsLeft =
    pieces.every((change) => isSameXml(draft.get(change), change.after)) &&
    reversed(files).every((change) => isAsBefore(overridesOf(site), change));
  return isAsLeft ? undefined : 'What this set has been changed since, so it cannot be undone.';
}

/** Takes one revision back, whatever else has been changed since. Gives what that means for the files. */
export async function undoRevision(
  site: DesignedSite,
  workshop: Workshop,
  draft: Draft,
  number: number,
): Promise<{ summary: string; files: FileChange[] }> {
  const [revision] = await readRevisions(site.system, number, number);
  if (!revision) throw new NotFoundError(`The design has no revision ${number}.`);
  const refusal = whyNotUndoable(site, workshop, draft, revision);
  if (refusal) throw new ConflictError(refusal);
  for (const change of revision.pieces) draft.set(change, change.before);
  return { summary: `Undid revision ${number}.`, files: reversed(revision.files) };
}

function asText(changes: PieceChange[], side: 'before' | 'after'): string {
  const pieces = changes.flatMap((change) => (change[side] ? [{ ...change, element: change[side] }] : []));
  const elements = pieces[0]?.tag === 'form' ? pieces.map(({ element }) => element) : settingsOf(pieces);
  return elements.map((each) => `${formatElement(each)}\n`).join('');
}

/** Newest first. */
export async function designHistory(
  site: DesignedSite,
  workshop: Workshop,
  start: number,
  limit: number,
): Promise<{ revisions: DesignRevision[]; total: number }> {
  const [draft, newest] = [new Draft(site.design), site.design.revision - start];
  const described = (await readRevisions(site.system, newest - limit + 1, newest)).map(async (each) => {
    const { revision, at, username, summary, files, pieces } = each;
    const ofPieces = [...groupBy(pieces, fileOfPiece)].map(([file, own]) => ({
      file,
      before: asText(own, 'before'),
      after: asText(own, 'after'),
    }));
    const differences = (files.length > 0 ? files : ofPieces).map(async (change) => ({
      file: change.file,
      lines: await differenceOf(change),
    }));
    return {
      revision,
      at,
      username,
      summary,
      differences: await Promise.all(differences),
      mayUndo: !whyNotUndoable(site, workshop, draft, each),
    };
  });
  const [counted] = await site.system.table('designs').count({ total: '*' });
  return { revisions: await Promise.all(described), total: Number(counted?.total) };
}
