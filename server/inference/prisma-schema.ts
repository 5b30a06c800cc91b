// Prisma's own parser reads the schema. Nothing in the file is run.
import { isRecord, type Json } from '../../shared/values.ts';
import { messageOf, SetupError } from '../common/errors.ts';
import { humanise } from '../common/naming.ts';
import type { Table } from '../database/schema.ts';
import type { IdForm, Meaning } from '../orm/meaning.ts';
import type { Conventions, TableConventions } from './frameworks/conventions.ts';
import { prismaConventions } from './frameworks/prisma.ts';

interface Named {
  name: string;
  dbName?: string | null;
}

interface Field extends Named {
  kind: 'scalar' | 'enum' | 'object' | 'unsupported';
  type: string;
  isList: boolean;
  isId: boolean;
  isUpdatedAt: boolean;
  default?: Json;
  documentation?: string;
  relationName?: string;
  relationFromFields?: string[];
  relationToFields?: string[];
}

interface Model extends Named {
  schema: string | null;
  fields: Field[];
}

export interface PrismaSchema {
  file: string;
  models: Model[];
  enums: { name: string; values: Named[] }[];
}

/** Connections and generators say nothing of the tables, and each version of Prisma refuses another's. Lines stay in place. */
const withoutSetup = (text: string) =>
  text
    .replace(/^[ \t]*generator\s+\w+\s*\{(?:"[^"\n]*"|[^}])*\}/gm, (block) => block.replace(/[^\n]/g, ''))
    .replace(/^[ \t]*(url|directUrl|shadowDatabaseUrl)\s*=.*$|^[ \t]*extensions\s*=\s*\[[^\]]*\]/gm, (line) =>
      line.replace(/[^\n]/g, ''),
    );

export async function parsePrismaSchema(file: string, sources: [name: string, text: string][]): Promise<PrismaSchema> {
  const { get_dmmf: describe } = (await import('@prisma/prisma-schema-wasm')).default;
  const hasViews = sources.some(([, text]) => /^\s*view\s+\w+\s*\{/m.test(text));
  const prismaSchema = [
    ...sources.map(([name, text]) => [name, withoutSetup(text.replace(/\r\n?/g, '\n'))]),
    ...(hasViews ? [['views', 'generator views {\nprovider = "none"\npreviewFeatures = ["views"]\n}\n']] : []),
  ];
  let read: Pick<PrismaSchema, 'models' | 'enums'>;
  try {
    read = JSON.parse(describe(JSON.stringify({ prismaSchema, noColor: true }))).datamodel;
  } catch (error) {
    const text = messageOf(error);
    throw new SetupError(
      `The Prisma schema ${file} cannot be read.\n${text.startsWith('{') ? JSON.parse(text).message : text}`,
    );
  }
  if (read.models.length === 0) throw new SetupError(`The Prisma schema ${file} has no models.`);
  return { file, models: read.models, enums: read.enums };
}

const stored = ({ name, dbName }: Named) => dbName ?? name;
const generators: Record<string, IdForm> = {
  uuid: 'uuid',
  uuid4: 'uuid',
  uuid7: 'uuid7',
  cuid: 'cuid',
  cuid1: 'cuid',
  cuid2: 'cuid2',
  ulid: 'ulid',
};

function meaningOf(field: Field, { enums }: PrismaSchema): Meaning {
  const values =
    field.kind === 'enum' && !field.isList ? enums.find(({ name }) => name === field.type)?.values : undefined;
  const call = isRecord(field.default) ? field.default : undefined;
  const [callName, args] = [
    typeof call?.name === 'string' ? call.name : '',
    Array.isArray(call?.args) ? call.args : [],
  ];
  const chosen = values?.find(({ name }) => name === field.default);
  const isPlain = !call && !field.isList && ['String', 'Int', 'Boolean', 'Float'].includes(field.type);
  const oneOf = values?.map((value) => ({ const: stored(value), title: humanise(value.name) }));
  return {
    // What the schema does not say is not so, whatever the name suggests.
    generate: callName === 'nanoid' ? 'nanoid' : generators[callName + args.map(Number).join('')],
    ...(field.isUpdatedAt ? { stamp: { on: 'modified' } } : callName === 'now' && { stamp: { on: 'created' } }),
    ...((chosen ?? isPlain) && { initial: chosen ? stored(chosen) : field.default }),
    ...((oneOf ?? field.documentation) && {
      checks: { ...(oneOf && { oneOf }), ...(field.documentation && { description: field.documentation }) },
    }),
    ...(oneOf && { states: undefined }),
  };
}

/** The schema as conventions for these tables, and the models that have no table. */
export function conventionsOfPrisma(
  schema: PrismaSchema,
  tables: readonly Table[],
): Conventions & { strays: string[] } {
  const byName = new Map(schema.models.map((model) => [model.name, model]));
  const tableOf = (model: Model | undefined) =>
    model &&
    tables.find((table) => table.name === stored(model) && (model.schema === null || table.schema === model.schema));
  const columnsOf = (model: Model, names: string[] = []) =>
    names.map((name) => stored(model.fields.find((field) => field.name === name) ?? { name }));
  const described = new Map<string, TableConventions>();
  for (const model of schema.models) {
    const table = tableOf(model);
    if (!table) continue;
    const relations: NonNullable<TableConventions['relations']> = [];
    for (const field of model.fields) {
      const other = field.kind === 'object' ? byName.get(field.type) : undefined;
      const [target, back] = [
        tableOf(other),
        other?.fields.find((each) => each !== field && each.relationName === field.relationName),
      ];
      if (!other || !target) continue;
      if (field.relationFromFields?.length) {
        const [columns, references] = [
          columnsOf(model, field.relationFromFields),
          columnsOf(other, field.relationToFields),
        ];
        relations.push({ columns, table: target.id, references, name: field.name, inverse: back?.name });
      } else if (field.isList && back?.isList) {
        // In the table that Prisma makes by itself, A is the model whose name sorts first.
        const [pivot, isFirst] = [
          `_${field.relationName}`,
          `${model.name}\0${field.name}` < `${other.name}\0${back.name}`,
        ];
        const references = model.fields.filter(({ isId }) => isId).map(stored);
        const link = { columns: [isFirst ? 'A' : 'B'], table: table.id, references, inverse: field.name };
        described.set(pivot, { relations: [...(described.get(pivot)?.relations ?? []), link] });
      }
    }
    const scalars = model.fields.filter(({ kind }) => kind !== 'object');
    described.set(table.id, {
      relations,
      columns: Object.fromEntries(scalars.map((field) => [stored(field), meaningOf(field, schema)])),
    });
  }
  const strays = schema.models.filter((model) => !tableOf(model)).map(({ name }) => name);
  return {
    ...prismaConventions,
    name: 'The Prisma schema',
    marker: schema.file,
    tables: Object.fromEntries(described),
    strays,
  };
}
