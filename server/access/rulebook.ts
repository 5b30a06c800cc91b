import type { Asset, UserGroup, ViewLevel } from '../../shared/accounts.ts';
import { groupBy } from '../common/lists.ts';
import { digestOf, type SystemDatabase } from '../system/system-database.ts';
import type { RuleRow } from '../system/tables.ts';
import { type Declarations, declarationsIn } from './declarations.ts';

export interface Rule {
  asset: Asset;
  action: string;
  group: number;
  allow: boolean;
  /** It stands in the XML, not in the system database. */
  isDeclared?: boolean;
}

export const PUBLIC_LEVEL = 1;

const pathOf = ({ component, view, record }: Asset) => [component, view, record].filter((part) => part !== undefined);

export const assetKey = (asset: Asset): string => (asset.component === undefined ? 'site' : digestOf(...pathOf(asset)));

/** The site, and each step from there down to the asset. */
export function assetChain({ component, view, record }: Asset): Asset[] {
  const chain = [{}, { component }, { component, view }, { component, view, record }];
  return chain.slice(0, pathOf({ component, view, record }).length + 1);
}

export function describeAsset({ component, view, record }: Asset): string {
  if (component === undefined) return 'the site';
  if (view === undefined) return component;
  return record === undefined ? `${component} / ${view}` : `record ${record} of ${component} / ${view}`;
}

export function ruleRow({ asset, action, group, allow }: Rule): RuleRow {
  const { component = null, view = null, record = null } = asset;
  return { asset: assetKey(asset), component, view, record, action, group_id: group, allow: Number(allow) };
}

/** Groups, view levels and rules at one moment. It never changes; a new revision makes a new one. */
export class Rulebook {
  readonly revision: number;
  readonly groups: Map<number, UserGroup>;
  readonly levels: ViewLevel[];
  readonly rules: Rule[];
  readonly declarations: Declarations;
  /** The design layer's latest, which the declarations may be behind. */
  readonly designRevision: number;
  readonly #byAsset: Map<string, Rule[]>;
  readonly #onRecords: Map<string, Rule[]>;

  constructor(
    revision: number,
    groups: UserGroup[],
    levels: ViewLevel[],
    stored: Rule[],
    declarations = declarationsIn(undefined),
    designRevision = 0,
  ) {
    [this.revision, this.declarations, this.designRevision] = [revision, declarations, designRevision];
    this.groups = new Map(groups.map((group) => [group.id, group]));
    this.levels = levels;
    const declared = declarations.rights.flatMap((right) => {
      const group = this.findGroup(right.group)?.id;
      return group === undefined ? [] : [{ ...right, group, isDeclared: true }];
    });
    const rules = [...stored, ...declared];
    this.rules = rules;
    this.#byAsset = groupBy(rules, ({ asset }) => pathOf(asset).join('\0'));
    this.#onRecords = groupBy(
      rules.filter(({ asset }) => asset.record !== undefined),
      ({ asset }) => `${asset.component}\0${asset.view}`,
    );
  }

  static async load(system: SystemDatabase): Promise<Rulebook> {
    // Read first: if the rest changes meanwhile, this copy looks stale and is read again.
    const counters = new Map((await system.table('counters')).map(({ name, value }) => [name, value]));
    const groups = await system.table('groups').orderBy('id');
    const members = groupBy(await system.table('level_groups').orderBy('group_id'), (row) => row.level_id);
    const levels = await system.table('levels').orderBy('id');
    const rules = await system.table('rules').orderBy(['group_id', 'action']);
    return new Rulebook(
      counters.get('revision') ?? 0,
      groups.map(({ id, parent_id, name }) => ({ id, parentId: parent_id, name })),
      levels.map(({ id, name }) => ({ id, name, groups: (members.get(id) ?? []).map((row) => row.group_id) })),
      rules.map(({ component, view, record, action, group_id, allow }) => ({
        asset: { component: component ?? undefined, view: view ?? undefined, record: record ?? undefined },
        action,
        group: group_id,
        allow: allow === 1,
      })),
      declarationsIn(system),
      counters.get('design'),
    );
  }

  /** The same with other XML. */
  declaring(declarations: Declarations): Rulebook {
    const stored = this.rules.filter(({ isDeclared }) => !isDeclared);
    return new Rulebook(
      this.revision,
      [...this.groups.values()],
      this.levels,
      stored,
      declarations,
      this.designRevision,
    );
  }

  rulesAt(asset: Asset): Rule[] {
    return this.#byAsset.get(pathOf(asset).join('\0')) ?? [];
  }

  recordRules({ component, view }: Asset): Rule[] {
    return this.#onRecords.get(`${component}\0${view}`) ?? [];
  }

  /** These groups and all their ancestors. */
  identitiesOf(groups: readonly number[]): Set<number> {
    const identities = new Set(groups);
    for (const id of identities) {
      const parent = this.groups.get(id)?.parentId;
      if (typeof parent === 'number') identities.add(parent);
    }
    return identities;
  }

  groupName(id: number): string {
    return this.groups.get(id)?.name ?? `#${id}`;
  }

  findGroup(name: string): UserGroup | undefined {
    return [...this.groups.values()].find((group) => group.name.toLowerCase() === name.toLowerCase());
  }
}
