import type { Diagnostics } from '../config/diagnostics.ts';
import type { ModelSettings, Settings } from '../config/fof-settings.ts';
import { readOrm } from '../config/orm-xml.ts';
import { element, isOn } from '../config/xml.ts';
import { BadRequestError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import type { Limits } from '../common/limits.ts';
import { commaList } from '../common/lists.ts';
import type { Behaviour } from '../model/behaviour.ts';
import { DataModel } from '../model/data-model.ts';
import type { DeclaredQuery, ModelOptions } from '../model/definition.ts';
import type { Model } from '../model/model.ts';
import { suggest } from '../common/naming.ts';
import { readQuery } from '../orm/query.ts';
import type { Registry } from '../common/registry.ts';
import { extendsClass } from './class-files.ts';

const knownOptions =
  'tbl tbl_key label tree autoChecks fieldsSkipChecks fillable_fields guarded_fields ignore_request use_populate hash hash_view softDelete archivedValue lockMinutes'.split(
    ' ',
  );
const optionsWithNoEffect = ['knownFields', 'contentType'];

export function checkOptions(
  options: Settings,
  known: string[],
  withNoEffect: string[],
  diagnostics: Diagnostics,
): void {
  for (const [name, { at }] of options) {
    if (withNoEffect.includes(name)) diagnostics.note(at, `The option ${name} has no effect in Backdesk.`);
    else if (!known.includes(name) && !name.startsWith('state.'))
      diagnostics.warn(at, `There is no option "${name}" here.${suggest(name, known)}`);
  }
}

/**
 * What fof.xml says, as far as the factory reads it, under what the class says. Column rules and `<orm>`
 * always apply: a factory that passed over them would show what they hide.
 */
export function settingsWithClass(
  written: ModelSettings,
  isMagic: boolean,
  ModelClass: typeof Model | undefined,
  diagnostics: Diagnostics,
): ModelSettings {
  checkOptions(written.options, knownOptions, optionsWithNoEffect, diagnostics);
  const [unread] = isMagic
    ? []
    : [
        ...written.options.values(),
        ...written.aliases.values(),
        ...written.relations.values(),
        ...written.behaviours.map((each) => each.element),
      ];
  if (unread)
    diagnostics.warn(unread.at, 'Only the Magic factories read this. Set factoryClass, or say it in the class.');
  const read = <T>(map: Map<string, T>) => new Map(isMagic ? map : []);
  const settings = {
    ...written,
    options: read(written.options),
    aliases: read(written.aliases),
    relations: read(written.relations),
    behaviours: isMagic ? written.behaviours : [],
  };
  if (!extendsClass(ModelClass, DataModel)) return settings;
  const set = (map: Settings, name: string, text: string | undefined) =>
    text && map.set(name, element('option', { name }, [], text));
  set(settings.options, 'tbl', ModelClass.tableName);
  set(settings.options, 'tbl_key', [ModelClass.idFieldName ?? []].flat().join());
  for (const [alias, column] of Object.entries(ModelClass.aliasFields)) set(settings.aliases, alias, column);
  for (const [name, attributes] of Object.entries(ModelClass.relations))
    settings.relations.set(name, element('relation', { ...attributes, name }));
  return settings;
}

export const defaultModelOptions: ModelOptions = {
  ignoreRequest: false,
  usePopulate: false,
  autoChecks: true,
  fieldsSkipChecks: [],
  fillable: [],
  guarded: [],
  softDelete: false,
  archivedValue: 2,
  lockMinutes: 30,
  lax: false,
};

export function modelOptionsOf({ options }: ModelSettings, ModelClass: typeof Model, lax: boolean): ModelOptions {
  const text = (name: string) => options.get(name)?.text;
  const number = (name: string, otherwise: number) =>
    text(name) && Number.isFinite(Number(text(name))) ? Number(text(name)) : otherwise;
  return {
    hash: text('hash'),
    hashView: text('hash_view'),
    ignoreRequest: isOn(text('ignore_request')),
    usePopulate: isOn(text('use_populate')),
    autoChecks: isOn(text('autoChecks'), true),
    fieldsSkipChecks: commaList(text('fieldsSkipChecks')),
    fillable: commaList(text('fillable_fields')),
    guarded: commaList(text('guarded_fields')),
    softDelete: isOn(text('softDelete')),
    archivedValue: number('archivedValue', defaultModelOptions.archivedValue),
    lockMinutes: number('lockMinutes', defaultModelOptions.lockMinutes),
    lax,
    ...ModelClass.options,
  };
}

export function behavioursOf(
  settings: ModelSettings,
  ModelClass: typeof Model,
  registry: Registry<Behaviour>,
  always: string[],
  diagnostics: Diagnostics,
): Behaviour[] {
  const listed = [
    ...settings.behaviours,
    ...[...ModelClass.behaviours, ...always].map((name) => ({ name, element: settings.element })),
  ];
  const found = listed.flatMap(({ name, element: source }) => {
    const behaviour = typeof name === 'string' ? registry.find(name) : name;
    if (behaviour || typeof name !== 'string') return behaviour ?? [];
    diagnostics.error(
      source?.at,
      `There is no behaviour "${name}". Add Model/Behaviour/${name}.ts to define it.${suggest(name, registry.names())}`,
    );
    return [];
  });
  return [...new Set(found)];
}

/** An `<orm>` may restrict rows, so one that cannot be read stops the site. */
export function declaredQueriesOf({ orm }: ModelSettings, limits: Limits, diagnostics: Diagnostics): DeclaredQuery[] {
  return orm.flatMap((each) => {
    const { context, unless } = each.attributes;
    try {
      const description = diagnostics.attempt(() => readOrm(each));
      return description ? [{ context, unless, at: each.at, query: readQuery(new Input(description), limits) }] : [];
    } catch (error) {
      if (!(error instanceof BadRequestError)) throw error;
      diagnostics.stop(each.at, error.message);
      return [];
    }
  });
}
