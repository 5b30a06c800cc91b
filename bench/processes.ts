import { execFileSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const running = new Map<ChildProcess, NodeJS.Signals>();

// However the run ends, it leaves no server behind.
process.on('exit', () => running.forEach((signal, child) => child.kill(signal)));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** Takes charge of a child, and gives the function that ends it. */
export function adopt(child: ChildProcess, signal: NodeJS.Signals = 'SIGTERM'): () => Promise<void> {
  running.set(child, signal);
  child.on('exit', () => running.delete(child));
  return async () => {
    if (running.has(child) && child.kill(signal)) await once(child, 'exit');
  };
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const address = probe.address();
  await once(probe.close(), 'close');
  if (address === null || typeof address === 'string') throw new Error('No loopback port is free.');
  return address.port;
}

/** Tries until it works, for as long as the child lives. */
export async function onceReady<T>(child: ChildProcess, attempt: () => Promise<T>): Promise<T> {
  for (const deadline = Date.now() + 120_000; ; await sleep(10)) {
    try {
      return await attempt();
    } catch (error) {
      if (child.exitCode !== null || Date.now() > deadline)
        throw new Error(`${child.spawnargs.join(' ')} did not start.`, { cause: error });
    }
  }
}

/** A process and its children, each with its resident memory. */
export function familyOf(head: number | undefined): { pid: number; kilobytes: number }[] {
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  return lines
    .map((line) => line.trim().split(/\s+/).map(Number))
    .flatMap(([pid = 0, parent, kilobytes = 0]) => (pid === head || parent === head ? [{ pid, kilobytes }] : []));
}

export const residentMegabytes = (pid: number | undefined): number =>
  familyOf(pid).reduce((sum, { kilobytes }) => sum + kilobytes, 0) / 1024;

/** The most that the server's process has held, as Linux has noted it, plus the same for those that read SQLite. */
export function peakMegabytes(child: ChildProcess): number {
  const peakOf = (pid: number) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]);
  return familyOf(child.pid).reduce((sum, { pid }) => sum + peakOf(pid), 0) / 1024;
}
