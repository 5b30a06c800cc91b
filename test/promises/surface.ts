import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { parseXml } from '@rgrove/parse-xml';
import { API, NodeBuilderFlags, SignatureKind, SymbolFlags, TypeFlags } from 'typescript/sync';

export const listFile = path.join(import.meta.dirname, 'public-surface.txt');
export const listed = () => readFileSync(listFile, 'utf8').split('\n').filter(Boolean);

const WHOLE = NodeBuilderFlags.NoTruncation | NodeBuilderFlags.UseAliasDefinedOutsideCurrentScope;

/** A line for each member, overload and arm of a union, so that adding one changes no other line. */
function typeLines(checker, root, name, type) {
  const text = (each, flags = 0) => checker.typeToString(each, undefined, WHOLE | flags);
  if (type.flags & TypeFlags.Union) return type.getTypes().map((arm) => `${name} | ${text(arm)}`);
  if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection)) || checker.isArrayLikeType(type))
    return [`${name} = ${text(type, NodeBuilderFlags.InTypeAlias)}`];

  const signatures = (of, kind) =>
    checker.getSignaturesOfType(of, kind).map((each) => checker.signatureToString(each, undefined, WHOLE));
  const isOurs = ({ declarations }) =>
    declarations.length === 0 ||
    declarations.some((declared) => declared.path.toLowerCase().startsWith(path.join(root, 'dist').toLowerCase()));
  // A name that begins with $ is a model's own business, except on the wire.
  const isInner = ({ name: own, declarations }) =>
    own === 'prototype' ||
    /^(__)?#/.test(own) ||
    (own.startsWith('$') && declarations.some((declared) => declared.path.includes('/dist/server/')));
  const members = checker.getPropertiesOfType(type).filter((member) => isOurs(member) && !isInner(member));
  return [
    ...signatures(type, SignatureKind.Call).map((call) => `${name}${call}`),
    ...signatures(type, SignatureKind.Construct).map((call) => `new ${name}${call}`),
    ...checker
      .getIndexInfosOfType(type)
      .map(({ keyType, valueType }) => `${name}[${text(keyType)}]: ${text(valueType)}`),
    ...members.flatMap((member) => {
      const [own, label] = [checker.getNonMissingTypeOfSymbol(member), `${name}.${member.name.replace(/@\d+$/, '')}`];
      if (member.flags & SymbolFlags.Method)
        return signatures(checker.getNonNullableType(own), SignatureKind.Call).map((call) => `${label}${call}`);
      return `${label}${member.flags & SymbolFlags.Optional ? '?' : ''}: ${text(own)}`;
    }),
  ];
}

function entryLines(checker, root, file) {
  const exports = checker.getExportsOfModule(checker.getSymbolOfSourceFile(file)).map((exported) => {
    const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const value = symbol.flags & SymbolFlags.Value ? checker.getTypeOfSymbol(symbol) : undefined;
    return {
      name: exported.name,
      value,
      type: symbol.flags & SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol) : undefined,
    };
  });
  // A type such as ReturnType<typeof useBrowse> has no name of its own, and would be spelt out at each use.
  const nameless = exports
    .map(({ name, type }) => ({ name, text: type ? checker.typeToString(type, undefined, WHOLE) : '' }))
    .filter(({ text }) => text.startsWith('{'));
  return exports
    .flatMap(({ name, value, type }) => [
      ...(value ? [`value ${name}`, ...typeLines(checker, root, name, value)] : []),
      ...(type ? [`type ${name}`, ...typeLines(checker, root, `<${name}>`, type)] : []),
    ])
    .map((line) => nameless.reduce((named, { name, text }) => named.replaceAll(text, name), line))
    .map((line) => line.replaceAll(/import\("[^"]*"(, \{[^)]*\})?\)\./g, '').replaceAll(/\s+/g, ' '));
}

function exportLines(root) {
  const { exports } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).map(([entry, { types }]) => [
    path.posix.join('backdesk', entry),
    path.join(root, types),
  ]);
  const api = new API({ cwd: root });
  try {
    const options = {
      strict: true,
      skipLibCheck: true,
      module: 'preserve',
      target: 'es2023',
      jsx: 'react-jsx',
      types: ['node'],
    };
    const { checker } = api
      .createProgram(
        entries.map(([, file]) => file),
        api.parseJsonConfigFileContent({ compilerOptions: options, files: [] }, { configDirectory: root }).options,
      )
      .getProject();
    return entries.flatMap(([entry, file]) => entryLines(checker, root, file).map((line) => `${entry}  ${line}`));
  } finally {
    api.close();
  }
}

/** Runs the program as far as parsing its arguments, and has it list its commands in place of that. */
const LIST_COMMANDS = `
  import { Command } from 'commander';
  function print(command, name) {
    const help = command.createHelp();
    console.log('command ', name, ...command.registeredArguments.map((each) => (each.required ? '<%>' : '[%]').replace('%', each.name())));
    for (const option of command.options) console.log('flag ', name, help.optionTerm(option));
    for (const each of command.commands) print(each, name + ' ' + each.name());
  }
  Command.prototype.parseAsync = async function () { print(this, this.name()); };
  await import('./dist/server/cli/main.js');`;

async function commandLines(root) {
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', LIST_COMMANDS], {
    cwd: root,
  });
  return stdout.trim().split('\n');
}

async function routeLines(root) {
  const { routes } = await import(
    /* @vite-ignore */ pathToFileURL(path.join(root, 'dist/server/http/routes/all.js')).href
  );
  return routes.map((route) => `route  ${route.method.toUpperCase()} ${route.path}`);
}

/** Each element, attribute and listed value of the XSDs, under the names of what holds it. */
function xmlLines(root) {
  const marks = { 'xs:attribute': '@', 'xs:enumeration': '=' };
  function walk({ name: tag, attributes = {}, children = [] }, above) {
    const name = attributes.name ?? attributes.value ?? attributes.ref;
    const place = name === undefined ? above : `${above} ${marks[tag] ?? ''}${name}`;
    return [...(name === undefined ? [] : [place]), ...children.flatMap((child) => walk(child, place))];
  }
  return ['fof', 'form', 'orm'].flatMap((name) =>
    walk(parseXml(readFileSync(path.join(root, 'schemas', `${name}.xsd`), 'utf8')), `xml  ${name}.xsd`),
  );
}

/** All that a program may rely on in the built checkout at `root`, a line for each thing. */
export async function surfaceOf(root) {
  const lines = [...exportLines(root), ...(await commandLines(root)), ...(await routeLines(root)), ...xmlLines(root)];
  return [...new Set<string>(lines)].toSorted();
}
