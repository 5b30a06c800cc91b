#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { BackdeskError } from '../common/errors.ts';
import { version } from '../common/version.ts';

const FAILED = 1;
const WRONG_CALL = 2;

const commands: [names: string[], load: () => Promise<(program: Command) => void>][] = [
  [['serve'], async () => (await import('./serve.ts')).serveCommand],
  [['dev'], async () => (await import('./dev.ts')).devCommand],
  [['demo'], async () => (await import('./demo.ts')).demoCommand],
  [['scaffold'], async () => (await import('./scaffold.ts')).scaffoldCommand],
  [['check'], async () => (await import('./check.ts')).checkCommand],
  [['design'], async () => (await import('./design.ts')).designCommand],
  [['explain'], async () => (await import('./explain.ts')).explainCommand],
  [['install', 'uninstall'], async () => (await import('./install.ts')).installCommands],
  [['query'], async () => (await import('./query.ts')).queryCommand],
  [['import'], async () => (await import('./import.ts')).importCommand],
  [['export'], async () => (await import('./export.ts')).exportCommand],
  [['user'], async () => (await import('./user.ts')).userCommand],
  [['eject'], async () => (await import('./eject.ts')).ejectCommand],
  [['translate'], async () => (await import('./translate.ts')).translateCommand],
  [['types'], async () => (await import('./types.ts')).typesCommand],
  [['doctor'], async () => (await import('./doctor.ts')).doctorCommand],
  [['run'], async () => (await import('./run.ts')).runCommand],
];

const program = new Command('backdesk')
  .description('An admin panel for an existing SQL database.')
  .version(version)
  .exitOverride();
// Loading the others would only delay the one that was asked for.
const asked = commands.filter(([names]) => names.includes(process.argv[2] ?? ''));
for (const [, load] of asked.length > 0 ? asked : commands) (await load())(program);

// A reader such as `head` may leave before we have finished writing.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : FAILED));

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(error instanceof BackdeskError ? error.message : error);
  process.exitCode = error instanceof CommanderError ? (error.exitCode === 0 ? 0 : WRONG_CALL) : FAILED;
}
