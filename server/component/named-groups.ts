// All that a site's XML says of groups, gathered for the rulebook.
import type { Declarations } from '../access/declarations.ts';
import type { Rulebook } from '../access/rulebook.ts';
import { commaList, uniqueBy } from '../common/lists.ts';
import { suggest } from '../common/naming.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { XmlElement } from '../config/xml.ts';
import { userFieldsOf } from '../model/row-limits.ts';
import type { Area } from './component.ts';
import { reportBroken } from './guards.ts';

interface Mention {
  group: string;
  at: XmlElement['at'];
  role: 'limit' | 'right' | 'dashboard';
}

const componentsOf = (areas: Area[]) => areas.flatMap(({ components }) => [...components.values()]);
const modelsOf = (areas: Area[]) => componentsOf(areas).flatMap(({ models }) => models.values());

function mentionsIn(areas: Area[]): Mention[] {
  const of = (role: Mention['role'], groups: string[], at: XmlElement['at']) =>
    groups.map((group) => ({ group, at, role }));
  const ofModels = modelsOf(areas).flatMap(({ columnRules, groupRules: { limits, rights } }) => [
    ...[...columnRules.values()].flatMap(({ hiddenFrom, readOnlyFor, at }) =>
      of('limit', [...hiddenFrom, ...readOnlyFor], at),
    ),
    ...limits.flatMap(({ groups, at }) => of('limit', groups, at)),
    ...rights.flatMap(({ groups, at }) => of('right', groups, at)),
  ]);
  const dashboards = componentsOf(areas).flatMap(({ xml }) => [...xml.all.dashboards.values()]);
  return [
    ...ofModels,
    ...dashboards.flatMap(({ attributes: { groups, home }, at }) =>
      of('dashboard', [groups, home].flatMap(commaList), at),
    ),
  ];
}

export function declarationsOf(areas: Area[], designRevision: number): Declarations {
  const [mentions, models] = [mentionsIn(areas), modelsOf(areas)];
  const namesOf = (some: Mention[]) => new Set(some.map(({ group }) => group.toLowerCase()));
  const rights = models.flatMap(({ component, name, groupRules }) =>
    groupRules.rights.flatMap(({ groups, action, allow, isGeneral }) =>
      groups.map((group) => ({ asset: isGeneral ? { component } : { component, view: name }, action, group, allow })),
    ),
  );
  return {
    designRevision,
    rights: uniqueBy(rights, (right) => JSON.stringify(right)),
    limited: namesOf(mentions.filter(({ role }) => role === 'limit')),
    named: namesOf(mentions),
    userFields: new Set(
      models.flatMap(({ groupRules }) => groupRules.limits.flatMap(({ filters }) => userFieldsOf(filters))),
    ),
  };
}

/** A guard for a misspelt group would leave the real one free. */
export function checkGroups(areas: Area[], rulebook: Rulebook, diagnostics: Diagnostics): void {
  const names = [...rulebook.groups.values()].map(({ name }) => name);
  for (const { group, at, role } of mentionsIn(areas).filter((each) => !rulebook.findGroup(each.group))) {
    const message = `There is no group "${group}". Add it with backdesk user add-group.${suggest(group, names)}`;
    if (role === 'dashboard') diagnostics.error(at, message);
    else reportBroken(diagnostics, at, message);
  }
}
