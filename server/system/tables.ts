export interface UserRow {
  id: number;
  username: string;
  username_key: string;
  name: string;
  email: string;
  password_hash: string | null;
  blocked: number;
  timezone: string | null;
  language: string | null;
  totp_secret: string | null;
  totp_step: number;
  oidc_subject: string | null;
  attributes: string | null;
  created_at: string;
}

export interface RuleRow {
  asset: string;
  component: string | null;
  view: string | null;
  record: string | null;
  action: string;
  group_id: number;
  allow: number;
}

export interface SessionRow {
  id: string;
  user_id: number;
  csrf_token: string;
  preview_user_id: number | null;
  created_at: string;
  seen_at: string;
}

export interface TokenRow {
  id: string;
  hash: string;
  user_id: number;
  name: string;
  created_at: string;
  expires_at: string | null;
  used_at: string | null;
}

export interface ChangeRow {
  id: string;
  at: string;
  user_id: number | null;
  username: string | null;
  component: string;
  view: string;
  task: string;
  records: number;
  /** `pending` until the data's own commit is known to have happened; `uncertain` if that can no longer be told. */
  status: 'pending' | 'done' | 'uncertain';
  caveat: string | null;
  undone_by: string | null;
  /** Exempt from the retention period. */
  kept: number;
}

export interface SavedViewRow {
  id: string;
  user_id: number;
  component: string;
  view: string;
  name: string;
  state: string;
  shared: number;
}

export interface DesignRow {
  revision: number;
  at: string;
  username: string | null;
  summary: string;
  /** As JSON: all the pieces that the layer then had. Only the latest revision keeps them. */
  pieces: string;
  /** As JSON: what it did to pieces and to files. */
  changes: string;
}

/** The rows of each `backdesk_*` table. */
export interface SystemTables {
  counters: { name: string; value: number };
  users: UserRow;
  groups: { id: number; parent_id: number | null; name: string };
  memberships: { user_id: number; group_id: number };
  levels: { id: number; name: string };
  level_groups: { level_id: number; group_id: number };
  rules: RuleRow;
  sessions: SessionRow;
  tokens: TokenRow;
  recovery_codes: { hash: string; user_id: number };
  one_time: { id: string; payload: string; expires_at: string };
  throttle: { key: string; points: number; expire: number | string | null };
  log: { id: number; at: string; event: string; actor: string | null; address: string | null; detail: string };
  states: { id: string; user_id: number; hash: string; state: string };
  options: { component: string; name: string; value: string };
  saved_views: SavedViewRow;
  pins: { user_id: number; saved_view_id: string; pinned: number };
  favourites: { user_id: number; view: string };
  evidence: { id: string; source: string; content: string };
  designs: DesignRow;
  changes: ChangeRow;
  change_rows: { id: number | string; change_id: string; record: string | null; entry: string };
  attachments: { record: string; source: string; kind: string; variant: string; content: string; at: string };
}
