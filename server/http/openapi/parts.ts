// The pieces of an OpenAPI document that are the same for every site.
import { compareOperators } from '../../../shared/description.ts';

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const text = { type: 'string' };
export const flag = { type: 'boolean' };
export const count = { type: 'integer', minimum: 0 };
export const anyObject = { type: 'object' };
export const listOf = (items: object) => ({ type: 'array', items });
export const orNothing = (schema: object) => ({ anyOf: [schema, { type: 'null' }] });
export const objectOf = (properties: Record<string, object>, required: string[] = []) => ({
  type: 'object',
  properties,
  required,
});
const mapOf = (values: object) => ({ type: 'object', additionalProperties: values });
const oneOrMany = (schema: object) => ({ anyOf: [schema, listOf(schema)] });

export const json = (schema: object) => ({ 'application/json': { schema } });
export const inPath = (name: string) => ({ name, in: 'path', required: true, schema: text });
export const inQuery = (name: string, schema: object = text) => ({ name, in: 'query', schema });
export const described = { name: 'q', in: 'query', content: json(ref('Description')) };
export const ifMatch = { name: 'If-Match', in: 'header', description: "The item's $etag.", schema: text };

export interface Operation {
  method: string;
  /** With `{name}` for each of its parameters. */
  path: string;
  summary: string;
  parameters?: object[];
  /** By media type. */
  body?: object;
  reply?: object;
  status?: number;
}

const ordering = oneOrMany(mapOf({ enum: ['ASC', 'DESC', 'asc', 'desc'] }));

export const sharedSchemas = {
  Error: objectOf({ error: objectOf({ code: text, message: text, fields: mapOf(text) }, ['code', 'message']) }, [
    'error',
  ]),
  Filter: objectOf({
    type: { ...text, default: 'string', examples: ['range', 'period', 'multi', 'pivot', 'compare', 'group'] },
    namespace: { ...text, description: "The path to filter on; the filter's own name by default." },
    value: {},
    from: {},
    to: {},
    range: orNothing(text),
    relation: text,
    logic: { enum: ['AND', 'OR', 'NOT'] },
    operator: { enum: compareOperators },
    filter: mapOf(ref('Filter')),
  }),
  Description: objectOf({
    select: oneOrMany({ anyOf: [text, mapOf(text)] }),
    context: text,
    id: {},
    filter: mapOf(ref('Filter')),
    search: mapOf(objectOf({ on: mapOf({ enum: ['like', 'exact'] }), value: {}, logic: { enum: ['AND', 'OR'] } })),
    relation: mapOf(ref('Description')),
    access: mapOf(mapOf(text)),
    groupOrder: ordering,
    order: ordering,
    aggregate: mapOf(oneOrMany({ enum: ['sum', 'avg', 'min', 'max', 'count'] })),
    subtotals: flag,
    fold: mapOf(ref('Filter')),
    pagination: objectOf({ limit: count, start: count, after: text, before: text, last: flag, total: flag }),
    tree: anyObject,
    version: anyObject,
  }),
  TaskReply: objectOf({ affected: count, changeId: orNothing(text), created: listOf(text), message: text }, [
    'affected',
    'changeId',
  ]),
};

export const itemOf = (columns: Record<string, object>) => ({
  ...objectOf({ ...columns, $etag: text, $can: mapOf(flag) }, ['$id', '$etag', '$can']),
  // Many tools take a property called $id for the schema's own address.
  patternProperties: { '^\\$id$': orNothing(text) },
});

export const listReplyOf = (item: object) =>
  objectOf(
    {
      items: listOf(item),
      total: orNothing(count),
      start: orNothing(count),
      limit: orNothing(count),
      groups: listOf(anyObject),
      aggregates: anyObject,
      next: text,
      previous: text,
    },
    ['items', 'total', 'start', 'limit'],
  );
