// What a model's XML keeps from whom: rules on its columns, limits on its rows, and the rights of groups.
import { tableActions, tableRights } from '../../shared/design.ts';
import { commaList } from '../common/lists.ts';
import { suggest } from '../common/naming.ts';
import { isDesigned } from '../config/design-layer.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { ModelSettings } from '../config/fof-settings.ts';
import { readAllFilters } from '../config/orm-xml.ts';
import { childrenOf, descendantsOf, isOn, type XmlElement } from '../config/xml.ts';
import type { Closure, ColumnRule, GroupRules } from '../model/definition.ts';
import { findColumn, findRelation, type Entity } from '../orm/entity.ts';
import { parsePath } from '../orm/paths.ts';
import { columnAttributes } from './column-settings.ts';
import { columnFor } from './entities.ts';

const COSMETIC = ['name', 'label', 'choices'];

/** In a file, a guard that cannot be followed stops the site. The design layer may not do that, so it closes the table. */
export const reportBroken = (diagnostics: Diagnostics, at: XmlElement['at'], message: string): void =>
  isDesigned(at) ? diagnostics.error(at, message) : diagnostics.stop(at, message);

/** Whom a table is closed to while the column that this guards cannot be found. */
function closuresFor({ attributes: { hiddenFrom, readOnlyFor, secret, read, write } }: XmlElement): Closure[] {
  return [
    ...(isOn(secret) || read ? [{ writesOnly: false }] : []),
    ...(write ? [{ writesOnly: true }] : []),
    ...(hiddenFrom ? [{ groups: commaList(hiddenFrom), writesOnly: false }] : []),
    ...(readOnlyFor ? [{ groups: commaList(readOnlyFor), writesOnly: true }] : []),
  ];
}

export function columnRulesOf(
  entity: Entity,
  settings: ModelSettings,
  diagnostics: Diagnostics,
): Map<string, ColumnRule> {
  const rules = new Map<string, ColumnRule>();
  for (const [name, { attributes, at, children }] of settings.columns) {
    const { read, write, hiddenFrom, readOnlyFor } = attributes;
    const isCosmetic = Object.keys(attributes).every((each) => COSMETIC.includes(each));
    // A rule for a misspelt column would leave the real one open.
    const column = columnFor(entity, name, (message) => {
      if (settings.general.has(at)) return;
      if (isCosmetic) diagnostics.warn(at, message);
      else reportBroken(diagnostics, at, message);
    });
    const stray = Object.keys(attributes).find((each) => !columnAttributes.includes(each));
    if (stray) diagnostics.stop(at, `<column> has no attribute "${stray}".${suggest(stray, columnAttributes)}`);
    for (const child of children.filter((each) => each.name !== 'field'))
      diagnostics.warn(child.at, `<${child.name}> has no meaning in <column>. Did you mean "field"?`);
    if (column && (read || hiddenFrom) && entity.key.includes(column))
      reportBroken(
        diagnostics,
        at,
        `${name} is part of the key, which is every record's address and cannot be hidden.`,
      );
    if (column)
      rules.set(column.name, {
        read,
        write,
        hiddenFrom: commaList(hiddenFrom),
        readOnlyFor: commaList(readOnlyFor),
        at,
      });
  }
  return rules;
}

function groupsIn({ name, attributes, at }: XmlElement, known: string[], diagnostics: Diagnostics): string[] {
  const stray = Object.keys(attributes).find((each) => !['groups', 'remove', ...known].includes(each));
  if (stray) diagnostics.stop(at, `<${name}> has no attribute "${stray}".${suggest(stray, ['groups', ...known])}`);
  const groups = commaList(attributes.groups);
  if (groups.length === 0) diagnostics.stop(at, `<${name}> needs a groups attribute.`);
  return groups;
}

function limitOf(rows: XmlElement, settings: ModelSettings, diagnostics: Diagnostics): GroupRules['limits'][number] {
  const { at, children } = rows;
  if (settings.general.has(at)) diagnostics.stop(at, '<rows> belongs to one model, not to "*".');
  if (children.length === 0 || children.some(({ name }) => name !== 'filter'))
    diagnostics.stop(at, '<rows> holds one <filter> or more, and nothing else.');
  return {
    groups: groupsIn(rows, [], diagnostics),
    filters: diagnostics.attempt(() => readAllFilters(rows)) ?? {},
    at,
  };
}

function rightsOf(rights: XmlElement, settings: ModelSettings, diagnostics: Diagnostics): GroupRules['rights'] {
  const { at, attributes } = rights;
  const [groups, isGeneral] = [groupsIn(rights, ['allow', 'deny'], diagnostics), settings.general.has(at)];
  return [true, false].flatMap((allow) =>
    commaList(allow ? attributes.allow : attributes.deny).flatMap((word) => {
      const right = tableRights.find((each) => each === word);
      if (!right)
        diagnostics.stop(
          at,
          `A right is one of ${tableRights.join(', ')}, not "${word}".${suggest(word, tableRights)}`,
        );
      return right ? [{ groups, action: tableActions[right], allow, isGeneral, at }] : [];
    }),
  );
}

/** A table that has been renamed still has its columns, so the guards that lost their table close each that has them. */
function closuresByStray(entity: Entity, stray: XmlElement): Closure[] {
  const [columns, limits] = [
    childrenOf(stray, 'column').filter((each) => closuresFor(each).length > 0),
    childrenOf(stray, 'rows'),
  ];
  const filters = limits
    .flatMap(descendantsOf)
    .filter(({ name, attributes }) => name === 'filter' && attributes.type !== 'group');
  const names = [
    ...columns.map(({ attributes }) => attributes.name ?? ''),
    ...filters.map(({ attributes }) => parsePath(attributes.name ?? '')[0]?.name ?? ''),
  ];
  if (!names.every((name) => findColumn(entity, name) ?? findRelation(entity, name))) return [];
  return [
    ...columns.flatMap(closuresFor),
    ...limits.map(({ attributes }) => ({ groups: commaList(attributes.groups), writesOnly: false })),
  ];
}

export function groupRulesOf(
  entity: Entity,
  settings: ModelSettings,
  strays: XmlElement[],
  diagnostics: Diagnostics,
): GroupRules {
  const lost = [...settings.columns].filter(([name, { at }]) => !findColumn(entity, name) && !settings.general.has(at));
  return {
    limits: settings.rows.map((rows) => limitOf(rows, settings, diagnostics)),
    rights: settings.rights.flatMap((rights) => rightsOf(rights, settings, diagnostics)),
    closures: [
      ...lost.flatMap(([, column]) => closuresFor(column)),
      ...strays.flatMap((stray) => closuresByStray(entity, stray)),
    ],
  };
}
