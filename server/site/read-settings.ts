import { existsSync } from 'node:fs';
import path from 'node:path';
import { isRecord, colorNames } from '../../shared/values.ts';
import { SetupError } from '../common/errors.ts';
import { commaList } from '../common/lists.ts';
import { suggest, wordsOf } from '../common/naming.ts';
import { isTimeZone } from '../database/moments.ts';
import type { Modules } from './modules.ts';
import { defaultSettings, settingGroups, type BackdeskOptions, type SiteSettings } from './settings.ts';

const variableFor = (...keys: string[]) => ['BACKDESK', ...keys.flatMap(wordsOf)].join('_').toUpperCase();
const kindOf = (value: unknown) => (Array.isArray(value) ? 'list' : typeof value);

function fromVariable(text: string, key: string, usual: unknown): unknown {
  if (key === 'languages' || key === 'schemas' || key === 'newUserGroups') return commaList(text);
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
    if (parents.length === 0 && settingGroups.some((group) => group === key) && isRecord(usual) && isRecord(value))
      apply(usual, value, source, [key]);
    else Reflect.set(target, key, value);
  }
}

function applyVariables(target: object, environment: NodeJS.ProcessEnv, parents: string[] = []): void {
  for (const [key, usual] of Object.entries(target)) {
    const variable = variableFor(...parents, key);
    const text = environment[variable];
    if (settingGroups.some((group) => group === key) && isRecord(usual)) applyVariables(usual, environment, [key]);
    else if (text && !['site', 'log', 'knex', 'models', 'authenticate'].includes(key))
      apply(target, { [key]: fromVariable(text, key, usual) }, variable, parents);
  }
}

const themeColors: string[] = ['dark', ...colorNames];

const isFile = (address: string) => !/^\w+:\/\//.test(address);

/** The defaults, then backdesk.config.ts, then `BACKDESK_*` variables, then flags or the caller's options. */
export async function resolveSettings(
  options: BackdeskOptions,
  modules: Modules,
  environment = process.env,
): Promise<SiteSettings> {
  const site = path.resolve(options.site ?? environment.BACKDESK_SITE ?? '.');
  const settings = defaultSettings(site);
  const file = ['ts', 'mts', 'js', 'mjs']
    .map((ending) => path.join(site, `backdesk.config.${ending}`))
    .find(existsSync);
  if (file) {
    const config = await modules.load(file);
    if (!isRecord(config)) throw new SetupError(`${file}: its default export must be an object of settings.`);
    apply(settings, config, file);
    // A path in the file is meant from the site, wherever the command is run.
    for (const key of ['db', 'systemDb', 'uploads', 'cache', 'prisma'] as const)
      if (settings[key] && isFile(settings[key])) settings[key] = path.resolve(site, settings[key]);
  }
  applyVariables(settings, environment);
  apply(settings, options, 'Options');
  const basePath = settings.basePath.replace(/^\/*/, '/').replace(/\/+$/, '');
  if (!/^(\/[\w.~-]+)*$/.test(basePath))
    throw new SetupError(`The base path "${settings.basePath}" must look like /ops/panel.`);
  if (!isTimeZone(settings.timezone))
    throw new SetupError(`"${settings.timezone}" is not a time zone. Use a name such as Europe/Paris.`);
  if (!/^#[\da-f]{6}$/i.test(settings.color) && !themeColors.includes(settings.color))
    throw new SetupError(
      `The color "${settings.color}" must look like #0b7285, or be one of ${themeColors.join(', ')}.`,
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
