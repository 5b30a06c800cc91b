import type { Asset } from '../../shared/accounts.ts';
import { assetChain, describeAsset, PUBLIC_LEVEL, type Rule, type Rulebook } from './rulebook.ts';

export interface Decision {
  allowed: boolean;
  /** Absent when no rule spoke, which refuses. */
  rule?: Rule;
  /** The rule is the one that makes a super user. */
  bySuperUser?: boolean;
}

/** What the members of some groups may do. One deny anywhere above refuses; otherwise one allow grants. */
export class Permissions {
  readonly rulebook: Rulebook;
  readonly identities: Set<number>;
  readonly viewLevels: number[];
  readonly #superUser: Decision;
  readonly #names: Set<string>;

  constructor(rulebook: Rulebook, groups: readonly number[]) {
    this.rulebook = rulebook;
    this.identities = rulebook.identitiesOf(groups);
    this.#names = new Set([...this.identities].map((id) => rulebook.groupName(id).toLowerCase()));
    const levels = rulebook.levels.filter((level) => level.groups.some((group) => this.identities.has(group)));
    this.viewLevels = [...new Set([PUBLIC_LEVEL, ...levels.map(({ id }) => id)])];
    this.#superUser = { ...this.#byRules('core.admin', {}), bySuperUser: true };
  }

  get isSuperUser(): boolean {
    return this.#superUser.allowed;
  }

  /** Whether they are in one of the groups with these names, or in one inside it. */
  isIn(groups: readonly string[]): boolean {
    return groups.some((name) => this.#names.has(name.toLowerCase()));
  }

  /** The same for a guard, from which a super user is exempt. */
  isHeldBy(groups: readonly string[] | undefined): boolean {
    return !this.isSuperUser && (groups === undefined || this.isIn(groups));
  }

  decide(action: string, asset: Asset): Decision {
    return this.isSuperUser ? this.#superUser : this.#byRules(action, asset);
  }

  allows(action: string, asset: Asset): boolean {
    return this.decide(action, asset).allowed;
  }

  explain(action: string, asset: Asset): string {
    const { rule, bySuperUser } = this.decide(action, asset);
    if (!rule) return `No rule allows ${action} on ${describeAsset(asset)}.`;
    const group = this.rulebook.groupName(rule.group);
    if (bySuperUser) return `The group ${group} is allowed core.admin on the site, which makes a super user.`;
    return `The group ${group} is ${rule.allow ? 'allowed' : 'denied'} ${action} on ${describeAsset(rule.asset)}${rule.isDeclared ? ', by the XML or in Design' : ''}.`;
  }

  /** The records of a view that have a rule of their own for this action and these groups. */
  recordsRuled(action: string, view: Asset, allow: boolean): string[] {
    return this.rulebook
      .recordRules(view)
      .filter((rule) => rule.action === action && rule.allow === allow && this.identities.has(rule.group))
      .flatMap(({ asset }) => asset.record ?? []);
  }

  #byRules(action: string, asset: Asset): Decision {
    const rules = assetChain(asset)
      .flatMap((step) => this.rulebook.rulesAt(step))
      .filter((rule) => rule.action === action && this.identities.has(rule.group));
    const rule = rules.find(({ allow }) => !allow) ?? rules[0];
    return { allowed: rule?.allow ?? false, rule };
  }
}
