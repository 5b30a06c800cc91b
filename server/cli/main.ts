#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { BackdeskError } from '../errors.ts';
import { version } from '../version.ts';
import { checkCommand } from './check.ts';
import { demoCommand } from './demo.ts';
import { exportCommand } from './export.ts';
import { importCommand } from './import.ts';
import { installCommands } from './install.ts';
import { queryCommand } from './query.ts';
import { runCommand } from './run.ts';
import { scaffoldCommand } from './scaffold.ts';
import { serveCommand } from './serve.ts';
import { userCommand } from './user.ts';

const FAILED = 1;
const WRONG_CALL = 2;

const program = new Command('backdesk')
  .description('An admin panel for an existing SQL database.')
  .version(version)
  .exitOverride();
for (const add of [
  serveCommand,
  demoCommand,
  scaffoldCommand,
  checkCommand,
  installCommands,
  queryCommand,
  importCommand,
  exportCommand,
  userCommand,
  runCommand,
])
  add(program);

// A reader such as `head` may leave before we have finished writing.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : FAILED));

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(error instanceof BackdeskError ? error.message : error);
  process.exitCode = error instanceof CommanderError ? (error.exitCode === 0 ? 0 : WRONG_CALL) : FAILED;
}
