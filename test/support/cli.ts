import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

const program = path.resolve('dist/server/cli/main.js');

const start = (args, { cwd, env }) =>
  spawn(process.execPath, [program, ...args], { cwd, env: { ...process.env, ...env } });

/** Runs the built command to its end. */
export async function backdesk(args, { input = '', ...options } = {}) {
  const child = start(args, options);
  child.stdin.end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status, stdout, stderr };
}

/** Starts the built server on a free port, and ends it with the test. */
export async function serveBuilt(args, options = {}) {
  const child = start(['serve', '--port', '0', ...args], options);
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  let output = '';
  child.stderr.on('data', (chunk) => (output += chunk));
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      output += chunk;
      const found = /ready at (\S+)/.exec(output);
      if (found) resolve(found[1]);
    });
    child.on('close', () => reject(new Error(`The server ended: ${output}`)));
  });
  return { url, child, exited, output: () => output };
}
