/** Where a rule is set: the site (no part), a component, a view in it, or a record of that view. */
export interface Asset {
  component?: string;
  view?: string;
  record?: string;
}

export interface UserAccount {
  id: number;
  username: string;
  name: string;
  email: string;
  blocked: boolean;
  timezone: string | null;
  language: string | null;
  groups: number[];
  hasPassword: boolean;
  hasSecondFactor: boolean;
  /** What a row rule may ask of them, as `{user.region}`. Absent where there are none. */
  attributes?: Record<string, string>;
}

export type UserFields = Partial<Omit<UserAccount, 'id' | 'hasPassword' | 'hasSecondFactor'>> & {
  password?: string;
  /** A new password ends the user's API tokens, unless this is set. */
  keepTokens?: boolean;
};

export interface UsersReply {
  users: UserAccount[];
  total: number;
}

export interface UserGroup {
  id: number;
  parentId: number | null;
  name: string;
}

export interface GroupsReply {
  groups: (UserGroup & { members: number })[];
}

export interface ViewLevel {
  id: number;
  name: string;
  groups: number[];
}

export interface LevelsReply {
  levels: ViewLevel[];
}

export type RuleSetting = 'allow' | 'deny' | 'inherit';

export interface RuleChange {
  group: number;
  action: string;
  setting: RuleSetting;
}

export interface ActionMeta {
  name: string;
  title: string;
  description?: string;
}

export interface MatrixCell extends RuleChange {
  /** The effective result for a member of this group alone, and the reason in a sentence. */
  allowed: boolean;
  reason: string;
  /** Whether the signed-in user may change this cell. */
  editable: boolean;
}

export interface MatrixReply {
  groups: UserGroup[];
  actions: ActionMeta[];
  cells: MatrixCell[];
}

export interface AssetsReply {
  components: { name: string; title: string; views: { name: string; title: string; tasks: string[] }[] }[];
  /** The records that have rules of their own. */
  records: Required<Asset>[];
}

/** Why a user may or may not run a task. The last step is the one that decided. */
export interface WhyReply {
  allowed: boolean;
  steps: string[];
}

export interface ApiToken {
  id: string;
  name: string;
  createdAt: string;
  expiresAt: string | null;
  usedAt: string | null;
}

export interface TokensReply {
  tokens: ApiToken[];
}

/** The secret is shown this once; only its hash is kept. */
export interface NewTokenReply {
  token: ApiToken;
  secret: string;
}

export interface SecondFactorOffer {
  secret: string;
  /** An `otpauth://` address, for a QR code. */
  uri: string;
}

export interface RecoveryCodesReply {
  recoveryCodes: string[];
}

export interface LogEntry {
  id: number;
  at: string;
  event: string;
  actor: string | null;
  address: string | null;
  detail: string;
}

export interface LogReply {
  entries: LogEntry[];
  total: number;
}

/** What the sign-in page needs before anybody has signed in. */
export interface SignInOptions {
  title: string;
  /** The label of the OpenID Connect button, where a provider is configured. */
  oidc?: string;
  /** The app that the panel is mounted in signs users in and out. */
  byHost?: true;
  /** The front end: its screens can be used without signing in. */
  guests: boolean;
}
