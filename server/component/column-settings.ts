// What a column means in the end: inference, under what `<column>` says.
import { commaList } from '../common/lists.ts';
import { suggest } from '../common/naming.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { ModelSettings } from '../config/fof-settings.ts';
import { isOn, type XmlElement } from '../config/xml.ts';
import type { Column } from '../database/schema.ts';
import { withFinding } from '../inference/columns.ts';
import { isNamedLikePassword, keyColumnFor } from '../inference/secrets.ts';
import type { Understanding } from '../inference/understanding.ts';
import { hashSchemes } from '../model/password-hashes.ts';
import { hasBeforeHook } from '../objection/mappings.ts';
import { findColumn, meaningOf, type Entity } from '../orm/entity.ts';
import { idForms, type Meaning } from '../orm/meaning.ts';

export const columnAttributes = [
  'name',
  'read',
  'write',
  'hiddenFrom',
  'readOnlyFor',
  'type',
  'secret',
  'hash',
  'stamp',
  'generate',
  'relation',
  'trash',
  'lockVersion',
  'choices',
  'label',
];

export interface MeaningSource {
  settings: ModelSettings;
  /** The `<field>` elements of its forms, which say things about columns too. */
  fields: XmlElement[];
  understanding: Understanding;
  /** It follows FOF's conventions, which leave only its secrets and its dates to be inferred. */
  followsFof: boolean;
  /** It has a class of the site's own, which may hash a password. */
  hasOwnClass: boolean;
}

const BY_XML = 'the XML says so';
const isOff = (text: string) => /^(0|false|no|off)$/i.test(text);

export const settingOf = (entity: Entity, { columns }: ModelSettings, column: Column): XmlElement | undefined =>
  columns.get(column.name) ?? [...columns].find(([name]) => findColumn(entity, name) === column)?.[1];

function writtenMeaning(
  { attributes, at }: XmlElement,
  { name }: Column,
  inferred: Meaning,
  diagnostics: Diagnostics,
): Meaning {
  const { secret, hash, stamp, generate, trash, lockVersion, choices, type, label } = attributes;
  function oneOf<Word extends string>(attribute: string, text: string, words: readonly Word[]): Word | undefined {
    const word = words.find((each) => each === text.toLowerCase());
    if (!word && !isOff(text))
      diagnostics.error(at, `${attribute} must be 0, ${words.join(', ')}, not "${text}".${suggest(text, words)}`);
    return word;
  }
  const scheme = hash === undefined ? undefined : oneOf('hash', hash, Object.keys(hashSchemes));
  const on = stamp === undefined ? undefined : oneOf('stamp', stamp, ['created', 'modified']);
  const kind = inferred.secret ?? (isNamedLikePassword(name) ? 'password' : 'token');
  return {
    ...(hash !== undefined && { secret: 'password', hash: scheme && hashSchemes[scheme] }),
    // A word that we do not know hides the column, since it was surely meant to.
    ...(secret !== undefined &&
      (isOff(secret)
        ? { secret: undefined, hash: undefined }
        : { secret: hash ? 'password' : kind, mayReveal: secret === 'reveal' })),
    ...(stamp !== undefined && { stamp: on && { ...inferred.stamp, on }, utcOf: undefined }),
    ...(generate !== undefined && { generate: oneOf('generate', generate, idForms), fromKey: undefined }),
    ...(trash !== undefined && { isTrash: isOn(trash) }),
    ...(lockVersion !== undefined && { isLockVersion: isOn(lockVersion) }),
    ...(choices !== undefined && { states: isOff(choices) ? undefined : commaList(choices) }),
    ...(type !== undefined && { isFlag: type === 'flag' }),
    ...(label !== undefined && { label }),
  };
}

function inferredMeaning(entity: Entity, column: Column, source: MeaningSource): Meaning {
  const all = source.understanding.meaningsOf(entity.table).get(column.name) ?? {};
  const { secret, hash, dateForm, mixesDateForms, why } = all;
  if (source.followsFof) return { secret, hash, dateForm, mixesDateForms, why };
  // The application's class knows best what a new row gets, and an alias says outright that a column is ours.
  const isClassFilled = entity.application !== undefined && hasBeforeHook(entity.application.Model, 'Insert');
  const isOurs =
    [...entity.aliases.values()].includes(column.name) ||
    source.settings.behaviours.some(({ name }) => name.toLowerCase() === 'own');
  return {
    ...all,
    ...(isClassFilled && { generate: undefined, emptyText: undefined }),
    ...(isOurs && { namesTheirUser: undefined }),
  };
}

function finalMeaning(entity: Entity, column: Column, source: MeaningSource, diagnostics: Diagnostics): Meaning {
  const { checks, isDemanded } = meaningOf(entity, column);
  const inferred = inferredMeaning(entity, column, source);
  let meaning: Meaning = {
    ...inferred,
    ...(checks && { checks: { ...inferred.checks, ...checks } }),
    ...(isDemanded && { isDemanded }),
  };
  const isTypedAsPassword = source.fields.some(
    ({ attributes }) =>
      attributes.type?.toLowerCase() === 'password' && findColumn(entity, attributes.name ?? '') === column,
  );
  if (isTypedAsPassword && ['text', 'binary'].includes(column.type.kind))
    meaning = withFinding(meaning, { secret: meaning.secret ?? 'password' }, BY_XML);
  const Class = entity.application?.Model;
  const isHashedByClass = Class !== undefined && (hasBeforeHook(Class, 'Insert') || hasBeforeHook(Class, 'Update'));
  if (
    meaning.secret === 'password' &&
    (isHashedByClass || (!meaning.hash && (isTypedAsPassword || source.hasOwnClass || source.followsFof)))
  )
    meaning = withFinding(meaning, { hash: 'none' }, 'the site has a form or a class of its own for it');
  const written = settingOf(entity, source.settings, column);
  const field = source.settings.fields.get(written?.attributes.name ?? '');
  if (field) meaning = { ...meaning, field, ...(field.attributes.label && { label: field.attributes.label }) };
  return written ? withFinding(meaning, writtenMeaning(written, column, meaning, diagnostics), BY_XML) : meaning;
}

export function applyMeanings(entity: Entity, source: MeaningSource, diagnostics: Diagnostics): void {
  const { understanding, settings } = source;
  for (const column of entity.columns.values()) {
    const meaning = finalMeaning(entity, column, source, diagnostics);
    const isKey = entity.key.includes(column);
    entity.meanings.set(column.name, isKey ? { ...meaning, secret: undefined } : meaning);
    if (meaning.secret && !isKey) entity.secrets.add(column.name);
    if (meaning.dateForm ?? meaning.mixesDateForms)
      column.type = { ...column.type, dateForm: meaning.dateForm, mixesDateForms: meaning.mixesDateForms };
  }
  const inferred = understanding.masksOf(entity.table);
  entity.masks = [...entity.columns.values()]
    .filter(
      (column) => inferred.includes(column.name) && !entity.secrets.has(column.name) && !entity.key.includes(column),
    )
    .filter((column) => !isOff(settingOf(entity, settings, column)?.attributes.secret ?? '1'))
    .map((column) => ({ column, key: entity.columns.get(keyColumnFor(entity.table, column)?.name ?? '') }));
}

export const rejectsRelation = (entity: Entity, settings: ModelSettings, name: string): boolean => {
  const column = entity.columns.get(name);
  return column !== undefined && isOff(settingOf(entity, settings, column)?.attributes.relation ?? '1');
};
