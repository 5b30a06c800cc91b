import { quoted } from '../../common/naming.ts';
import type { Field } from '../field.ts';
import type { Gate } from '../gate.ts';
import { formatPath, parsePath, parseTemplate } from '../paths.ts';
import { mention, type Query } from '../query.ts';

const reserved = new Set(['$id', '$etag', '$can']);
const ours = new Set([...reserved, '$label', '$ref', '$level', '$children']);

/** The item's keys and the field behind each. `*`, or no `select`, is every readable column. */
export function selectedFields(gate: Gate, select: Query['select']): Map<string, Field> {
  const fields = new Map<string, Field>();
  for (const term of select.length > 0 ? select : [{ ...mention('*'), alias: '*' }]) {
    const { path, alias, input } = term;
    if (alias === path) gate.spendOn(term);
    else gate.spend(input);
    if (path === '*') {
      for (const { name } of gate.readableColumns())
        fields.set(keyOfColumn(name), gate.field(mention(formatPath(name))));
      continue;
    }
    if (alias === path && !gate.root.entity.columns.has(path) && parseTemplate(path)) {
      throw input.problem(`Joined text needs a name: write {${quoted(path)}: "name"}.`);
    }
    if (alias !== path && reserved.has(alias))
      throw input.problem(`Every item already has ${alias}; choose another name.`);
    const field = gate.field(term);
    fields.set(alias, field);
    if (alias !== path && parsePath(alias).length === 1) gate.selectAliases.set(alias, field);
  }
  return fields;
}

/** Unasked, a column comes under its bare name, unless that would pass for one of ours. */
export const keyOfColumn = (name: string): string => (ours.has(name) ? formatPath(name) : name);

const columnsByKey = new Map([...ours].map((name) => [formatPath(name), name]));

/** The column that such a key stands for. */
export const columnOfKey = (key: string): string => columnsByKey.get(key) ?? key;
