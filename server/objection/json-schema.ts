import type { Model } from 'objection';
import type { FieldSchema } from '../../shared/metadata.ts';
import { isRecord, textOf } from '../../shared/values.ts';
import { isJson } from '../common/input.ts';
import { humanise } from '../common/naming.ts';
import { columnsNamed } from '../inference/relations.ts';
import { addMeaning, type ApplicationClass, type Entity } from '../orm/entity.ts';
import type { Meaning } from '../orm/meaning.ts';
import { hasBeforeHook, idColumnsOf, overrides } from './mappings.ts';

type Schema = Record<string, unknown>;

const schemaOf = ({ jsonSchema }: typeof Model): Schema => (isRecord(jsonSchema) ? jsonSchema : {});

export function propertySchema(Class: typeof Model, name: string): Schema | undefined {
  const { properties } = schemaOf(Class);
  const property = isRecord(properties) && Object.hasOwn(properties, name) ? properties[name] : undefined;
  return isRecord(property) ? property : undefined;
}

/** The JSON types that a property takes, through `anyOf` and `oneOf` too. */
export function typesOf(property: Schema): unknown[] {
  const branches = [property.anyOf, property.oneOf].flat().filter(isRecord);
  return [...[property.type ?? []].flat(), ...branches.flatMap(typesOf)];
}

/** The class would refuse a value for this property. */
export const isClosedTo = (Class: typeof Model, name: string): boolean =>
  schemaOf(Class).additionalProperties === false && !propertySchema(Class, name);

const isListed = (Class: typeof Model, name: string) => [schemaOf(Class).required].flat().includes(name);

/** The part of a property's schema that our forms can check as the user types. The class itself checks all of it on saving. */
function checksOf(property: Schema): FieldSchema {
  const checks: FieldSchema = {};
  for (const key of ['minLength', 'maxLength', 'minimum', 'maximum'] as const)
    if (typeof property[key] === 'number') checks[key] = property[key];
  for (const key of ['title', 'description', 'pattern'] as const)
    if (typeof property[key] === 'string') checks[key] = property[key];
  if (property.format === 'email' || property.format === 'uri') checks.format = property.format;
  if (isJson(property.default)) checks.default = property.default;
  const listed = Array.isArray(property.enum)
    ? property.enum.filter((each) => isJson(each)).filter((each) => each !== null)
    : [];
  if (listed.length > 0) checks.oneOf = listed.map((value) => ({ const: value, title: textOf(value) }));
  return checks;
}

/** Its text properties that are neither columns nor worked out. Without a hook, nothing could store them. */
export function inputsOf(Class: typeof Model, stored: string[]): ApplicationClass['inputs'] {
  const { properties } = schemaOf(Class);
  const canStore =
    hasBeforeHook(Class, 'Insert') ||
    hasBeforeHook(Class, 'Update') ||
    overrides(Class.prototype, '$formatDatabaseJson');
  const names = canStore && isRecord(properties) ? Object.keys(properties) : [];
  const inputs = names.flatMap((name): [string, Meaning][] => {
    const property = propertySchema(Class, name) ?? {};
    if (stored.includes(name) || Class.virtualAttributes?.includes(name) || !typesOf(property).includes('string'))
      return [];
    return [[name, { checks: { title: humanise(name), ...checksOf(property) }, isDemanded: isListed(Class, name) }]];
  });
  return new Map(inputs);
}

/** Gives an entity its class's key, and its columns the class's checks. */
export function describeByClass(entity: Entity, application: ApplicationClass): void {
  const { Model: Class } = application;
  entity.application = application;

  const ids = idColumnsOf(Class);
  const key = columnsNamed(
    entity,
    ids.map((name) => application.columnName(name)),
  );
  // Every class that says nothing has the idColumn `id`.
  if (key?.length && (entity.key.length === 0 || ids.join() !== 'id')) entity.key = key;

  const fillsColumns = hasBeforeHook(Class, 'Insert');
  for (const column of entity.columns.values()) {
    const name = application.propertyOf(column.name);
    const property = propertySchema(Class, name);
    const isDemanded = isListed(Class, name) && property?.default === undefined;
    // Which columns a hook fills cannot be known, so the database has the last word on those that the schema leaves open.
    if (!isDemanded && (fillsColumns || property?.default !== undefined)) column.hasDefault = true;
    if (property || isDemanded) addMeaning(entity, column, { checks: property && checksOf(property), isDemanded });
  }
}
