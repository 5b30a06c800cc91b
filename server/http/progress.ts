// A client that accepts lines of JSON hears how a long change is getting on. The reply is then the last line.
import type { Request, Response } from 'express';
import type { ImportProgress } from '../../shared/imports.ts';
import type { ChangeProgress } from '../../shared/replies.ts';
import { claimOnce, takeOnce } from '../access/one-time.ts';
import type { Actor } from '../access/actor.ts';
import type { Watch } from '../history/journal.ts';
import type { SystemDatabase } from '../system/system-database.ts';

export const LINES = 'application/x-ndjson';

const QUIET_MILLISECONDS = 1000;
const STEP_MILLISECONDS = 250;
const CANCEL_SECONDS = 60;

const cancelKey = ({ user }: Actor, changeId: string) => `cancel ${user?.id} ${changeId}`;

export const acceptsLines = (request: Request): boolean => request.get('Accept') === LINES;

export function sendProgress(response: Response, progress: ImportProgress | ChangeProgress): void {
  if (!response.headersSent) response.type(LINES).set('Cache-Control', 'no-store, no-transform');
  response.write(`${JSON.stringify({ progress })}\n`);
}

/** The request may reach another server than the one that runs the change, so it leaves a mark for that one to find. */
export async function askToCancel(system: SystemDatabase, actor: Actor, changeId: string): Promise<void> {
  await claimOnce(system, cancelKey(actor, changeId), CANCEL_SECONDS);
}

/** A change is cancelled when its user asks for that, or leaves once it has begun to report. */
export function watchFor(system: SystemDatabase, actor: Actor, response: Response): Watch {
  return ({ id, progress }) => {
    let timer: NodeJS.Timeout | undefined = setTimeout(() => void step(), QUIET_MILLISECONDS);
    async function step(): Promise<void> {
      const hasLeft = response.destroyed;
      if (!hasLeft) sendProgress(response, { changeId: id, done: progress.done, of: progress.of });
      const mark = await takeOnce(system, cancelKey(actor, id)).catch(() => undefined);
      if (hasLeft || mark !== undefined) progress.isCancelled = true;
      timer &&= setTimeout(() => void step(), STEP_MILLISECONDS);
    }
    return () => {
      clearTimeout(timer);
      timer = undefined;
    };
  };
}
