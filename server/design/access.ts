// All that one group may reach: its tables, their columns and their rows.
import type { UserGroup } from '../../shared/accounts.ts';
import type { Filter } from '../../shared/description.ts';
import {
  columnAccesses,
  tableActions,
  tableRights,
  type AccessDesign,
  type ColumnAccess,
  type TableRight,
} from '../../shared/design.ts';
import { Permissions } from '../access/permissions.ts';
import type { Rulebook } from '../access/rulebook.ts';
import { NotFoundError, ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { commaList } from '../common/lists.ts';
import { groupsKey } from '../config/fof-settings.ts';
import { element, type XmlElement } from '../config/xml.ts';
import type { Scope } from '../container/container.ts';
import { viewTitle } from '../container/navigation.ts';
import type { ViewDefinition } from '../controller/controller.ts';
import { assetOf } from '../controller/guard.ts';
import { columnLabel } from '../forms/subjects.ts';
import type { ColumnRule } from '../model/definition.ts';
import { nameForXml } from './dashboards.ts';
import { changeColumn, columnIn, inModel, isSameXml, modelInFiles, setAttribute, type Draft } from './draft.ts';
import { filterOf } from './filters.ts';
import { membersOf } from './effects.ts';
import { addressIn, subjectAt, type Subject } from './workshop.ts';

const isOnlyFor = (groups: string[], { name }: UserGroup) =>
  groups.length === 1 && groups[0]?.toLowerCase() === name.toLowerCase();

export function groupIn(rulebook: Rulebook, input: Input): UserGroup {
  const group = rulebook.groups.get(input.wholeNumber());
  if (group) return group;
  throw new NotFoundError(`There is no group ${input.wholeNumber()}.`);
}

/** Each model's rules stand with one of its views. */
export const ruledViews = ({ area }: Scope): ViewDefinition[] =>
  [...area.views.values()].filter(({ served }) => served);

/** What the group may do by all the rules but those that this screen sets for it. */
function permissionsBelow(scope: Scope, group: UserGroup): Permissions {
  const { rulebook } = scope.visit.actor.permissions;
  const rights = ruledViews(scope).flatMap((view) =>
    view.model.groupRules.rights
      .filter(({ groups, isGeneral }) => isGeneral || !isOnlyFor(groups, group))
      .flatMap(({ groups, action, allow, isGeneral }) =>
        groups.map((name) => ({
          asset: isGeneral ? { component: view.component } : assetOf(view),
          action,
          group: name,
          allow,
        })),
      ),
  );
  return new Permissions(rulebook.declaring({ ...rulebook.declarations, rights }), [group.id]);
}

function accessBy(rule: ColumnRule | undefined, isHeld: (groups: string[]) => boolean): ColumnAccess {
  return rule && isHeld(rule.hiddenFrom) ? 'hidden' : rule && isHeld(rule.readOnlyFor) ? 'read' : 'edit';
}

export async function accessDesignOf(scope: Scope, group: UserGroup, revision: number): Promise<AccessDesign> {
  const { rulebook } = scope.visit.actor.permissions;
  const [own, below] = [new Permissions(rulebook, [group.id]), permissionsBelow(scope, group)];
  const above = new Permissions(rulebook, group.parentId === null ? [] : [group.parentId]);
  const names = (groups: string[]) => groups.some((name) => isOnlyFor([name], group));
  const tables = ruledViews(scope).map((view): AccessDesign['tables'][number] => {
    const { entity, columnRules, groupRules } = view.model;
    const columns = [...(entity?.columns.values() ?? [])].filter(
      ({ name }) => !entity?.secrets.has(name) || columnRules.has(name),
    );
    const denials = tableRights.filter(
      (right) => below.decide(tableActions[right], assetOf(view)).rule?.allow === false,
    );
    const rows: Filter[] = JSON.parse(
      JSON.stringify(
        groupRules.limits
          .filter(({ groups }) => isOnlyFor(groups, group))
          .flatMap(({ filters }) => Object.values(filters)),
      ),
    );
    return {
      component: view.component,
      view: view.name,
      title: viewTitle(scope, view),
      rights: tableRights.filter((right) => own.allows(tableActions[right], assetOf(view))),
      withheld: Object.fromEntries(denials.map((right) => [right, below.explain(tableActions[right], assetOf(view))])),
      columns: columns
        .map(({ name }) => ({ name, access: accessBy(columnRules.get(name), names) }))
        .filter(({ access }) => access !== 'edit'),
      fields: columns.map((column) => {
        const inherited = accessBy(columnRules.get(column.name), (groups) => above.isIn(groups));
        return {
          name: column.name,
          title: entity ? columnLabel(entity, column) : column.name,
          isKey: entity?.key.includes(column) === true,
          ...(inherited !== 'edit' && { inherited }),
        };
      }),
      rows,
      hasOtherRows: groupRules.limits.some(({ groups }) => own.isIn(groups) && !isOnlyFor(groups, group)),
    };
  });
  const { directory, system } = scope.site;
  const members = (await membersOf(directory, rulebook, group)).filter(({ blocked }) => !blocked);
  const stored = await system.table('users').whereNotNull('attributes').limit(1000).pluck('attributes');
  const attributes = stored.flatMap((text) => Object.keys(JSON.parse(text ?? '{}')));
  return {
    revision,
    tables: tables.toSorted((one, other) => one.title.localeCompare(other.title)),
    members: members.slice(0, 200).map(({ id, name, username }) => ({ id, name: name || username })),
    isSuper: own.isSuperUser,
    attributes: [
      ...new Set([...attributes.toSorted(), ...rulebook.declarations.userFields, 'id', 'username', 'email']),
    ],
  };
}

/** One that says the same as the files is not needed; one that says nothing takes theirs away. */
function setForGroup(
  draft: Draft,
  subject: Subject,
  tag: 'rows' | 'rights',
  group: string,
  wanted: XmlElement | undefined,
): void {
  const removal = element(tag, { groups: group, remove: '1' });
  const { [tag]: rules, general } = modelInFiles(subject);
  const below = rules.filter((each) => !general.has(each.at) && groupsKey(each) === groupsKey(removal));
  const isAsBelow = below.length <= 1 && isSameXml(below[0], wanted);
  draft.set(inModel(subject, tag, group.toLowerCase()), isAsBelow ? undefined : (wanted ?? removal));
}

function setRights(draft: Draft, subject: Subject, below: Permissions, group: string, given: Input): void {
  const [wanted, asset] = [given.list().map((right) => right.oneOf(tableRights)), assetOf(subject.view)];
  const has = (right: TableRight) => below.decide(tableActions[right], asset);
  const withheld = wanted.find((right) => has(right).rule?.allow === false);
  if (withheld) throw new ValidationError(below.explain(tableActions[withheld], asset));
  // Without reading, the other rights give nothing.
  const matters = (right: TableRight) => right === 'read' || wanted.includes('read');
  const list = (isWanted: boolean) =>
    tableRights
      .filter((right) => matters(right) && wanted.includes(right) === isWanted && has(right).allowed !== isWanted)
      .join(', ') || undefined;
  const [allow, deny] = [list(true), list(false)];
  setForGroup(
    draft,
    subject,
    'rights',
    group,
    (allow ?? deny) ? element('rights', { groups: group, allow, deny }) : undefined,
  );
}

function setColumns(draft: Draft, subject: Subject, group: string, given: Input): void {
  const wanted = new Map(
    given.list().map((each) => [columnIn(subject, each.at('name')).name, each.at('access').oneOf(columnAccesses)]),
  );
  const [{ columnRules }, inFiles] = [subject.view.model, modelInFiles(subject).columns];
  const isThis = (name: string) => name.toLowerCase() === group.toLowerCase();
  for (const name of new Set([...wanted.keys(), ...columnRules.keys()])) {
    for (const [attribute, access] of [
      ['hiddenFrom', 'hidden'],
      ['readOnlyFor', 'read'],
    ] as const) {
      const [groups, isWanted] = [columnRules.get(name)?.[attribute] ?? [], wanted.get(name) === access];
      if (groups.some(isThis) === isWanted) continue;
      const list = isWanted ? [...groups, group] : groups.filter((each) => !isThis(each));
      const below = commaList(inFiles.get(name)?.attributes[attribute]).join(', ');
      changeColumn(draft, subject, name, (column) => setAttribute(column, attribute, list.join(', '), below));
    }
  }
}

export function editAccess(draft: Draft, scope: Scope, edit: Input): string {
  const { rulebook } = scope.visit.actor.permissions;
  const group = groupIn(rulebook, edit.at('group'));
  const [name, below] = [nameForXml(rulebook, group.name), permissionsBelow(scope, group)];
  if (below.isSuperUser) throw new ValidationError(`The members of ${name} are super users, whom no rule holds back.`);
  for (const table of edit.at('tables').list()) {
    const subject = subjectAt(scope, addressIn(table.allowing(['component', 'view', 'rights', 'columns', 'rows'])));
    if (table.at('rights').given) setRights(draft, subject, below, name, table.at('rights'));
    if (table.at('columns').given) setColumns(draft, subject, name, table.at('columns'));
    const filters = table
      .at('rows')
      .list()
      .map((filter) => filterOf(filter));
    if (table.at('rows').given)
      setForGroup(
        draft,
        subject,
        'rows',
        name,
        filters.length > 0 ? element('rows', { groups: name }, filters) : undefined,
      );
  }
  return `Changed the access of ${name}.`;
}
