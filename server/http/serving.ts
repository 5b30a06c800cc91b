import type { Request, Response } from 'express';
import type { Site } from '../site/site.ts';
import { Reads } from '../database/reads.ts';
import { isUnknownName, refusalOf } from '../database/refusals.ts';
import { BackdeskError, ConflictError } from '../common/errors.ts';
import { logFailure } from './request-log.ts';

export interface Serving {
  request: Request;
  response: Response;
  userId: number | undefined;
  /** A `read` may be cancelled, repeated and given to the replica. A `fresh read` must see the primary. */
  kind: 'read' | 'fresh read' | 'write';
}

function failsOnReplica({ database }: Site, error: unknown): boolean {
  const cause = error instanceof BackdeskError ? error.cause : error;
  // Replay cancels the queries that stand in its way, which shows as contention.
  return ['away', 'contention'].includes(refusalOf(database.dialect, cause)?.reason ?? '');
}

/**
 * Runs a request's work on the site as it is now. A read is stopped in the database when its client leaves, and is
 * run again if the replica fails or a table has changed under it.
 */
export async function serving<T>(site: Site, how: Serving, work: (site: Site) => Promise<T>): Promise<T> {
  const { request, response, userId, kind } = how;
  const { replica, backend } = site;
  // Afterwards, so that the first request after a pause does not compete with the check.
  response.on('close', () => site.schemaWatch.glance());
  const useReplica = kind === 'read' && replica !== undefined && (await replica.serves(userId));
  const reads = kind === 'write' ? undefined : new Reads((useReplica ? replica.database : site.database).pool);
  if (response.destroyed) reads?.cancel();
  else if (reads) response.on('close', () => response.writableFinished || reads.cancel());
  try {
    return await work({ ...site, database: reads ? site.database.through(reads) : site.database });
  } catch (error) {
    const isStale = isUnknownName(site.database.dialect, error);
    if (isStale) await site.schemaWatch.check();
    const hasChanged = isStale && site.backend !== backend;
    if (hasChanged && kind === 'write')
      throw new ConflictError("The table's columns have changed. Reload the page.", 'schema_changed');
    const isReplicasFault = useReplica && (isStale || failsOnReplica(site, error));
    if (isReplicasFault && !hasChanged) {
      logFailure(site, request, response, error, 'The replica failed, so the primary is read for a while.');
      replica.rest();
    }
    if (response.headersSent || !(hasChanged || isReplicasFault)) throw error;
    return serving(site, { ...how, kind: 'fresh read' }, work);
  }
}
