import path from 'node:path';
import type { Request } from 'express';
import type { Knex } from 'knex';
import type { OidcSettings } from '../access/oidc.ts';
import type { SessionSettings } from '../access/sessions.ts';
import type { ThrottleSettings } from '../access/throttle.ts';
import { SetupError } from '../common/errors.ts';
import { defaultLimits, type Limits } from '../common/limits.ts';
import type { Extensions } from '../component/extensions.ts';
import type { FilterType } from '../orm/filters/filter-type.ts';

/** Somebody whom the app that we are mounted in has signed in. */
export interface HostUser {
  /** The app's own id for them, which never passes to anybody else. */
  id: string | number;
  username: string;
  /** For row rules. Where given, they replace those that the account has. */
  attributes?: Record<string, string>;
  /** Names of Backdesk's groups, such as `Editor`. */
  groups: string[];
  name?: string | null;
  email?: string | null;
}

type Nobody = null | undefined | false;

/** Every setting of a site. Each can be a key of backdesk.config.ts, and each plain one a `BACKDESK_*` variable. */
export interface SiteSettings extends Extensions {
  site: string;
  /** A SQLite file, `postgres://...` or `mysql://...`. */
  db: string;
  /** In place of `db`: the database that this Knex reaches. The instance itself is left as it is. */
  knex: Knex | undefined;
  /** The application's own Objection classes: a list, or a module that exports them. */
  models: readonly object[] | Record<string, unknown> | undefined;
  /** The application's schema.prisma, or a folder of such files. */
  prisma: string;
  /** The only PostgreSQL schemas to serve. */
  schemas: string[];
  /** A replica of `db`, for reading. */
  readDb: string;
  systemDb: string;
  /** In place of our own sign-in: says whose request this is. */
  authenticate: ((request: Request) => HostUser | Nobody | Promise<HostUser | Nobody>) | undefined;
  /** What `#__` stands for. */
  prefix: string;
  port: number;
  host: string;
  basePath: string;
  readOnly: boolean;
  frontend: boolean;
  title: string;
  /** An image file, from the site's folder. */
  logo: string;
  /** The panel's main colour: one of Mantine's, such as `teal`, or `#rrggbb`. */
  color: string;
  /** The folder that uploaded files are kept in. */
  uploads: string;
  /** Where the site's compiled `.tsx` files are kept. */
  cache: string;
  /** For users who have not chosen their own. */
  timezone: string;
  language: string;
  /** The languages that records may be translated into. */
  languages: string[];
  /** Express's `trust proxy`: addresses, names such as `loopback`, or a number of hops. */
  trustProxy: string;
  poolSize: number;
  /** How often a server in use looks for changed tables; 0 for only when a query fails. */
  schemaSeconds: number;
  /** How long requests under way may take to finish once the server is told to stop. */
  drainSeconds: number;
  /** A line in the log for every request, not only for those that fail. */
  logRequests: boolean;
  adminPassword: string;
  session: SessionSettings;
  throttle: ThrottleSettings;
  history: { retentionDays: number };
  /** Encrypts the secrets in history. Servers that share a system database need the same one. */
  historyKey: string;
  limits: Limits;
  oidc: OidcSettings;
  plugins: object[];
  filterTypes: Record<string, FilterType>;
  clock: () => Date;
  /** Where log lines go; standard error by default. */
  log: { write(line: string): unknown };
}

type Groups = 'session' | 'throttle' | 'history' | 'limits' | 'oidc';

export type BackdeskOptions = Partial<Omit<SiteSettings, Groups>> & {
  [Group in Groups]?: Partial<SiteSettings[Group]>;
};

/** Gives backdesk.config.ts its types. */
export const defineConfig = (options: BackdeskOptions): BackdeskOptions => options;

export const settingGroups: Groups[] = ['session', 'throttle', 'history', 'limits', 'oidc'];

export const defaultSettings = (site: string): SiteSettings => ({
  site,
  db: '',
  knex: undefined,
  models: undefined,
  prisma: '',
  schemas: [],
  readDb: '',
  authenticate: undefined,
  systemDb: path.join(site, '.backdesk', 'system.sqlite'),
  prefix: '',
  port: 3000,
  host: '127.0.0.1',
  basePath: '',
  readOnly: false,
  frontend: false,
  title: 'Backdesk',
  logo: '',
  color: 'indigo',
  uploads: path.join(site, '.backdesk', 'uploads'),
  cache: path.join(site, '.backdesk', 'cache'),
  timezone: 'UTC',
  language: 'en-GB',
  languages: [],
  trustProxy: '',
  poolSize: 10,
  schemaSeconds: 30,
  drainSeconds: 10,
  logRequests: false,
  adminPassword: '',
  session: { idleMinutes: 120, absoluteHours: 24 },
  throttle: { perAccount: 5, perAddress: 30, minutes: 15 },
  history: { retentionDays: 365 },
  historyKey: '',
  limits: { ...defaultLimits },
  oidc: {
    issuer: '',
    clientId: '',
    clientSecret: undefined,
    label: undefined,
    redirectUri: undefined,
    newUserGroups: undefined,
    attributes: undefined,
    scopes: undefined,
  },
  plugins: [],
  behaviours: {},
  tasks: {},
  formats: {},
  filterTypes: {},
  fieldTypes: {},
  headerTypes: {},
  optionSources: {},
  clock: () => new Date(),
  log: process.stderr,
});

export function sourceOf({ knex, db }: SiteSettings): string | Knex {
  if (knex ?? db) return knex ?? db;
  throw new SetupError('No database is given. Pass --db with a SQLite file, postgres://... or mysql://...');
}
