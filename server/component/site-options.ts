import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Request } from 'express';
import type { Knex } from 'knex';
import { isRecord } from '../../shared/values.ts';
import type { OidcSettings } from '../access/oidc.ts';
import type { SessionSettings } from '../access/sessions.ts';
import type { ThrottleSettings } from '../access/throttle.ts';
import type { Task } from '../controller/definition.ts';
import type { View } from '../controller/view.ts';
import { isTimeZone } from '../database/moments.ts';
import { SetupError } from '../common/errors.ts';
import type { FieldType, HeaderType, OptionSource } from '../forms/form-context.ts';
import { defaultLimits, type Limits } from '../common/limits.ts';
import { commaList } from '../common/lists.ts';
import type { Behaviour } from '../model/behaviour.ts';
import { suggest, wordsOf } from '../common/naming.ts';
import type { FilterType } from '../orm/filters/filter-type.ts';
import type { Modules } from './modules.ts';

/** Somebody whom the app that we are mounted in has signed in. */
export interface HostUser {
  /** The app's own id for them, which never passes to anybody else. */
  id: string | number;
  username: string;
  /** Names of Backdesk's groups, such as `Editor`. */
  groups: string[];
  name?: string | null;
  email?: string | null;
}

type Nobody = null | undefined | false;

/** Every setting of a site. Each can be a key of backdesk.config.ts, and each plain one a `BACKDESK_*` variable. */
export interface SiteSettings {
  site: string;
  /** A SQLite file, `postgres://...` or `mysql://...`. */
  db: string;
  /** In place of `db`: the database that this Knex reaches. The instance itself is left as it is. */
  knex: Knex | undefined;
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
  limits: Limits;
  oidc: OidcSettings;
  plugins: object[];
  behaviours: Record<string, Behaviour>;
  tasks: Record<string, Task>;
  formats: Record<string, typeof View>;
  filterTypes: Record<string, FilterType>;
  fieldTypes: Record<string, FieldType>;
  headerTypes: Record<string, HeaderType>;
  optionSources: Record<string, OptionSource>;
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

const groups: Groups[] = ['session', 'throttle', 'history', 'limits', 'oidc'];

const defaults = (site: string): SiteSettings => ({
  site,
  db: '',
  knex: undefined,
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
  limits: { ...defaultLimits },
  oidc: {
    issuer: '',
    clientId: '',
    clientSecret: undefined,
    label: undefined,
    redirectUri: undefined,
    newUserGroups: undefined,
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

const variableFor = (...keys: string[]) => ['BACKDESK', ...keys.flatMap(wordsOf)].join('_').toUpperCase();
const kindOf = (value: unknown) => (Array.isArray(value) ? 'list' : typeof value);

function fromVariable(text: string, key: string, usual: unknown): unknown {
  if (key === 'languages' || key === 'newUserGroups') return commaList(text);
  if (typeof usual === 'boolean')
    return /^(1|true|yes|on)$/i.test(text) || (/^(0|false|no|off)$/i.test(text) ? false : text);
  return typeof usual === 'number' ? Number(text) : text;
}

/** Lays the given values over `target`. A misspelt or mistyped one is refused, since it may be a guard. */
function apply(target: object, given: Record<string, unknown>, source: string, parents: string[] = []): void {
  for (const [key, value] of Object.entries(given)) {
    const [name, usual]: [string, unknown] = [[...parents, key].join('.'), Reflect.get(target, key)];
    if (value === undefined) continue;
    if (!Object.hasOwn(target, key))
      throw new SetupError(`${source}: there is no setting "${name}".${suggest(key, Object.keys(target))}`);
    const isWrongNumber = typeof value === 'number' && !(value >= 0);
    if ((usual !== undefined && kindOf(value) !== kindOf(usual)) || isWrongNumber || value === null) {
      throw new SetupError(
        `${source}: ${name} must be ${typeof usual === 'number' ? 'a number, 0 or more' : `a ${kindOf(usual)}`}.`,
      );
    }
    if (parents.length === 0 && groups.some((group) => group === key) && isRecord(usual) && isRecord(value))
      apply(usual, value, source, [key]);
    else Reflect.set(target, key, value);
  }
}

function applyVariables(target: object, environment: NodeJS.ProcessEnv, parents: string[] = []): void {
  for (const [key, usual] of Object.entries(target)) {
    const variable = variableFor(...parents, key);
    const text = environment[variable];
    if (groups.some((group) => group === key) && isRecord(usual)) applyVariables(usual, environment, [key]);
    else if (text && !['site', 'log', 'knex', 'authenticate'].includes(key))
      apply(target, { [key]: fromVariable(text, key, usual) }, variable, parents);
  }
}

/** Those of Mantine. */
const colorNames = 'dark gray red pink grape violet indigo blue cyan teal green lime yellow orange'.split(' ');

const isFile = (address: string) => !/^\w+:\/\//.test(address);

export function sourceOf({ knex, db }: SiteSettings): string | Knex {
  if (knex ?? db) return knex ?? db;
  throw new SetupError('No database is given. Pass --db with a SQLite file, postgres://... or mysql://...');
}

/** The defaults, then backdesk.config.ts, then `BACKDESK_*` variables, then flags or the caller's options. */
export async function resolveSettings(
  options: BackdeskOptions,
  modules: Modules,
  environment = process.env,
): Promise<SiteSettings> {
  const site = path.resolve(options.site ?? environment.BACKDESK_SITE ?? '.');
  const settings = defaults(site);
  const file = ['ts', 'mts', 'js', 'mjs']
    .map((ending) => path.join(site, `backdesk.config.${ending}`))
    .find(existsSync);
  if (file) {
    const config = await modules.load(file);
    if (!isRecord(config)) throw new SetupError(`${file}: its default export must be an object of settings.`);
    apply(settings, config, file);
    // A path in the file is meant from the site, wherever the command is run.
    for (const key of ['db', 'systemDb', 'uploads', 'cache'] as const)
      if (settings[key] && isFile(settings[key])) settings[key] = path.resolve(site, settings[key]);
  }
  applyVariables(settings, environment);
  apply(settings, options, 'Options');
  const basePath = settings.basePath.replace(/^\/*/, '/').replace(/\/+$/, '');
  if (!/^(\/[\w.~-]+)*$/.test(basePath))
    throw new SetupError(`The base path "${settings.basePath}" must look like /ops/panel.`);
  if (!isTimeZone(settings.timezone))
    throw new SetupError(`"${settings.timezone}" is not a time zone. Use a name such as Europe/Paris.`);
  if (!/^#[\da-f]{6}$/i.test(settings.color) && !colorNames.includes(settings.color))
    throw new SetupError(
      `The color "${settings.color}" must look like #0b7285, or be one of ${colorNames.join(', ')}.`,
    );
  if (settings.logo && !existsSync(path.resolve(site, settings.logo)))
    throw new SetupError(`The logo "${settings.logo}" is not a file in ${site}.`);
  if (settings.oidc.issuer && !(URL.canParse(settings.oidc.issuer) && settings.oidc.clientId))
    throw new SetupError("oidc needs the provider's address as issuer, and a clientId.");
  if (settings.authenticate && (typeof settings.authenticate !== 'function' || settings.oidc.issuer))
    throw new SetupError('authenticate must be a function, and cannot be used together with oidc.');
  if (settings.db && isFile(settings.db) && path.resolve(settings.db) === path.resolve(settings.systemDb)) {
    throw new SetupError('The system database cannot be the same SQLite file as the data.');
  }
  return { ...settings, site, basePath };
}
