// Our own rules for oxlint, which loads them with Node alone.
import { readFileSync } from 'node:fs';
import path from 'node:path';

const server = path.join(import.meta.dirname, '..', 'server');

/** The folders of server/. Each may import only those before it; docs/architecture.md has the same order. */
const layers = `common database config sheets system access media orm inference history objection model forms controller
  export import versions undo grid screens component container devtools design site installer parts doctor http dev demo cli`.split(
  /\s+/,
);

/** Folders that may use fewer than all before them. */
const confined = { inference: ['common', 'database', 'orm'] };

const folderOf = (file) => path.relative(server, file).split(path.sep)[0];

/** Calls `visit` with the source node of each import of a file of ours, and that file. */
function onImports(context, kinds, visit) {
  const listener = ({ source }) => {
    if (typeof source?.value === 'string' && source.value.startsWith('.'))
      visit(source, path.resolve(path.dirname(context.filename), source.value));
  };
  return Object.fromEntries(kinds.map((kind) => [kind, listener]));
}

const layersRule = {
  create(context) {
    const own = folderOf(context.filename);
    if (own === 'index.ts') return {};
    if (!layers.includes(own))
      return {
        Program: (node) => context.report({ node, message: `Give server/${own} its place in scripts/lint-rules.mjs.` }),
      };
    const allowed = [own, '..', ...(confined[own] ?? layers.slice(0, layers.indexOf(own)))];
    const kinds = ['ImportDeclaration', 'ImportExpression', 'ExportNamedDeclaration', 'ExportAllDeclaration'];
    return onImports(context, kinds, (node, file) => {
      if (!allowed.includes(folderOf(file)))
        context.report({ node, message: `server/${own} may not import server/${folderOf(file)}.` });
    });
  },
};

const valueImport = /^(?:import|export)\s(?!type\s)[^;]*?from '(\.[^']+\.tsx?)'|\bimport\('(\.[^']+\.tsx?)'\)/gm;
const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const found = [...readFileSync(file, 'utf8').matchAll(valueImport)];
    importsByFile.set(
      file,
      found.map(([, eager, lazy]) => path.resolve(path.dirname(file), eager ?? lazy)),
    );
  }
  return importsByFile.get(file);
}

/** `import/no-cycle` does not follow `import()`. */
const noLazyCycleRule = {
  create: (context) =>
    onImports(context, ['ImportExpression'], (node, file) => {
      const reached = new Set(/\.tsx?$/.test(file) ? [file] : []);
      for (const each of reached) for (const next of importsOf(each)) reached.add(next);
      if (reached.has(context.filename)) context.report({ node, message: 'This import leads back to this file.' });
    }),
};

export default { meta: { name: 'backdesk' }, rules: { layers: layersRule, 'no-lazy-cycle': noLazyCycleRule } };
