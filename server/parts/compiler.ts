// Runs as a process of its own: Vite sets NODE_ENV and keeps much memory, and the server wants neither.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { build, esmExternalRequirePlugin, type Rolldown } from 'vite';
import type { Diagnostic } from '../../shared/diagnostics.ts';
import { isRecord } from '../../shared/values.ts';
import { messageOf } from '../common/errors.ts';

export interface CompileJob {
  root: string;
  files: string[];
  out: string;
  /** The files of each module that the panel shares, by their addresses from that of a part. */
  shared: Record<string, { script: string; styles: string[] }>;
  /** Readable output, with source maps beside it. */
  readable: boolean;
}

export interface Compiled {
  /** By source file. */
  outputs: Record<string, { script: string; styles: string[] } | { problem: Diagnostic }>;
  /** Every file that was read, and every one that was written. */
  inputs: string[];
  written: string[];
}

/** The output does not name every source: a constant is inlined, and an imported style sheet is merged. */
const inputs = new Set<string>();

function noteInput(id: string | undefined): void {
  if (id && path.isAbsolute(id)) inputs.add(id.replace(/\?.*/, ''));
}

async function bundle({ root, shared, readable, files: all }: CompileJob, files: string[]) {
  const names = {
    entryFileNames: '[name]-[hash].js',
    chunkFileNames: '[name]-[hash].js',
    assetFileNames: '[name]-[hash][extname]',
  };
  const result = await build({
    root,
    base: './',
    configFile: false,
    envDir: false,
    publicDir: false,
    logLevel: 'silent',
    css: {
      postcss: {
        plugins: [
          {
            postcssPlugin: 'inputs',
            OnceExit: (sheet) => void sheet.walk(({ source }) => noteInput(source?.input.file)),
          },
        ],
      },
    },
    oxc: { jsx: { runtime: 'automatic', development: false } },
    plugins: [
      // It also serves a CommonJS package that requires React.
      esmExternalRequirePlugin({ external: Object.keys(shared) }),
      { name: 'inputs', moduleParsed: ({ id }) => noteInput(id) },
    ],
    build: {
      write: false,
      minify: !readable,
      sourcemap: readable && 'hidden',
      modulePreload: false,
      assetsInlineLimit: 0,
      rolldownOptions: {
        input: Object.fromEntries(
          files.map((file) => [`${path.basename(file, '.tsx').replace(/\W/g, '_')}${all.indexOf(file)}`, file]),
        ),
        preserveEntrySignatures: 'strict',
        output: {
          ...names,
          paths: (id) => shared[id]?.script ?? id,
          sourcemapPathTransform: (source, map) => path.resolve(path.dirname(map), source),
        },
      },
    },
  });
  return [result].flat().flatMap((each) => ('output' in each ? each.output : []));
}

function problemOf(error: unknown, file: string): Diagnostic {
  const [first = error] = isRecord(error) && Array.isArray(error.errors) ? error.errors : [];
  const { id, loc } = isRecord(first) ? first : {};
  const text = stripVTControlCharacters(messageOf(isRecord(first) ? new Error(String(first.message)) : first));
  const [, line, column] = /:(\d+):(\d+)\s*\]/.exec(text) ?? [];
  const place = isRecord(loc)
    ? { line: Number(loc.line), column: Number(loc.column) + 1 }
    : line && { line: Number(line), column: Number(column) };
  const lines = text.split('\n').map((each) => each.replace(/^(\[[^\]]+\]:? *|Error: )+/, '').trim());
  const message = lines.find((each) => each !== '' && !/^\w+ failed with \d+ error/.test(each)) ?? text;
  return { severity: 'error', message, file: typeof id === 'string' ? id : file, ...place };
}

function keep(
  { root, out, shared }: CompileJob,
  output: (Rolldown.OutputChunk | Rolldown.OutputAsset)[],
  compiled: Compiled,
): void {
  const chunks = output.filter((each) => each.type === 'chunk');
  const stylesOf = (chunk: Rolldown.OutputChunk, seen = new Set<string>()): string[] => [
    ...chunks
      .filter(({ fileName }) => chunk.imports.includes(fileName) && !seen.has(fileName) && seen.add(fileName))
      .flatMap((each) => stylesOf(each, seen)),
    ...Object.entries(shared).flatMap(([id, { script, styles }]) =>
      chunk.imports.includes(id) || chunk.imports.includes(script) ? styles : [],
    ),
    ...(chunk.viteMetadata?.importedCss ?? []),
  ];
  mkdirSync(out, { recursive: true });
  for (const each of output) {
    writeFileSync(path.join(out, each.fileName), each.type === 'chunk' ? each.code : each.source);
    compiled.written.push(each.fileName);
    if (each.type === 'asset') for (const file of each.originalFileNames) noteInput(path.resolve(root, file));
  }
  for (const chunk of chunks) {
    if (chunk.isEntry && chunk.facadeModuleId)
      compiled.outputs[path.normalize(chunk.facadeModuleId)] = { script: chunk.fileName, styles: stylesOf(chunk) };
  }
}

async function compile(job: CompileJob): Promise<Compiled> {
  const compiled: Compiled = { outputs: {}, inputs: [], written: [] };
  try {
    keep(job, await bundle(job, job.files), compiled);
  } catch {
    // One broken file must not take the others with it.
    for (const file of job.files) {
      await bundle(job, [file]).then(
        (output) => keep(job, output, compiled),
        (error: unknown) => (compiled.outputs[file] = { problem: problemOf(error, file) }),
      );
    }
  }
  return { ...compiled, inputs: [...inputs] };
}

process.once(
  'message',
  (job: CompileJob) => void compile(job).then((compiled) => process.send?.(compiled, () => process.exit())),
);
