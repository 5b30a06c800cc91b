import type { ErrorReply } from '../../shared/replies.ts';
import { ApiError } from './http.ts';

export const LINES = { Accept: 'application/x-ndjson' };

async function* linesOf(response: Response): AsyncIterable<string> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let piece = await reader?.read(); piece && !piece.done; piece = await reader?.read()) {
    const lines = (rest + piece.value).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
  if (rest) yield rest;
}

type Line<Reply, Progress> = Reply | { progress: Progress } | (ErrorReply & { status: number });

/** The reply that follows any lines of progress. `brokenOff` is what to say if it never comes. */
export async function replyAfterProgress<Reply extends object, Progress>(
  response: Response,
  brokenOff: string,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: (progress: Progress) => void },
): Promise<Reply> {
  try {
    for await (const text of linesOf(response)) {
      const line: Line<Reply, Progress> = JSON.parse(text);
      if ('error' in line) throw new ApiError(line.status, line.error);
      if (!('progress' in line)) return line;
      onProgress?.(line.progress);
    }
  } catch (cause) {
    if (signal?.aborted || cause instanceof ApiError) throw cause;
  }
  throw new ApiError(0, { code: 'unreachable', message: brokenOff });
}
