import { useEffect, useMemo, useRef, useState } from 'react';
import { isShown } from '../../shared/show-on.ts';
import { createValidator, type FieldErrors } from '../../shared/validator.ts';
import type { Json, JsonObject } from '../../shared/values.ts';
import type { Field, FieldProps } from './fields/types.ts';
import { formFields, isUnchanged, type FormSchemas } from './formFields.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { received } from '../app/translate.ts';

interface Edit {
  value: Json | undefined;
  problem?: string;
}

export type RecordForm = ReturnType<typeof useRecordForm>;

/**
 * What the user has changed, laid over a record that it never touches. Maps hold it all,
 * because a field may have any name.
 */
export function useRecordForm(
  schemas: FormSchemas,
  item: JsonObject | undefined,
  address?: ViewAddress,
  initial: JsonObject = {},
) {
  const fields = useMemo(() => formFields(schemas, item), [schemas, item]);
  const validator = useMemo(() => createValidator(schemas.schema, schemas.uiSchema), [schemas]);
  const [edits, setEdits] = useState(() => editsOf(fields, initial));
  const [errors, setErrors] = useState(new Map<string, string>());
  const [revision, setRevision] = useState(0);

  const latestEdits = useRef(edits);
  useEffect(() => {
    latestEdits.current = edits;
  }, [edits]);

  const valueOf = (field: Field) => (edits.has(field.name) ? edits.get(field.name)?.value : field.original);

  const valueNamed = (name: string) => {
    const field = fields.get(name);
    return field ? valueOf(field) : item?.[name];
  };

  /** The changed fields of a stored record; of a new one, every field that has a value. */
  function collect(encode: (value: Json, field: Field) => Json = (value) => value): JsonObject {
    const sent = [...fields.values()].filter((field) => (item ? edits.has(field.name) : !field.schema.readOnly));
    return Object.fromEntries(
      sent.flatMap((field) => {
        const value = valueOf(field);
        return value === undefined ? [] : [[field.name, encode(value, field)]];
      }),
    );
  }

  function findErrors(): Map<string, string> {
    // Child rows are checked by the server, each against its own view's form.
    const own = Object.entries(collect()).filter(([name]) => !fields.get(name)?.list);
    const problems = validator(Object.fromEntries(own), { partial: item !== undefined });
    const found = new Map(Object.entries(problems).map(([name, text]) => [name, received(text)]));
    for (const [name, { problem }] of edits) if (problem && fields.has(name)) found.set(name, problem);
    return found;
  }

  function change(field: Field, value: Json | undefined, problem?: string) {
    const untouched = !problem && isUnchanged(field, value);
    setEdits((current) => withEntry(current, field.name, untouched ? undefined : { value, problem }));
    setErrors((current) => withEntry(current, field.name, undefined));
  }

  return {
    fields,
    errors,
    dirty: edits.size > 0,
    /** Changes on a reset, for inputs that keep text of their own to start again. */
    revision,
    shows: ({ ui }: Field) => ui.widget !== 'hidden' && isShown(ui.showOn, valueNamed),
    propsFor: (field: Field): FieldProps => ({
      field,
      item,
      address,
      valueOf: valueNamed,
      value: valueOf(field),
      error: errors.get(field.name),
      onChange: (value, problem) => change(field, value, problem),
    }),
    values: () => collect(),
    update: () => collect((value, { type, original }) => type.toUpdate?.(value, original) ?? value),
    /** Shows all errors, and says whether there are none. */
    validate: () => {
      const found = findErrors();
      setErrors(found);
      return found.size === 0;
    },
    showErrors: (found: FieldErrors) => setErrors(new Map(Object.entries(found))),
    /** Takes away the errors whose names pass this test, for what holds its own inputs. */
    clearErrors: (isOver: (name: string) => boolean) =>
      setErrors((current) => new Map([...current].filter(([name]) => !isOver(name)))),
    /** Drops the edits that there were when this was drawn, and keeps what has been typed since. */
    forgetEdits: () => {
      setEdits((current) => new Map([...current].filter(([name, edit]) => edits.get(name) !== edit)));
      setErrors(new Map());
      setRevision((current) => current + 1);
    },
    /** What has been typed since this was drawn. */
    typedSince: (): JsonObject =>
      Object.fromEntries(
        [...latestEdits.current].flatMap(([name, edit]) =>
          edits.get(name) === edit || edit.value === undefined ? [] : [[name, edit.value]],
        ),
      ),
    /** Drops all edits, and puts these in their place. */
    reset: (values: JsonObject = {}) => {
      setEdits(editsOf(fields, values));
      setErrors(new Map());
      setRevision((current) => current + 1);
    },
  };
}

function editsOf(fields: Map<string, Field>, values: JsonObject): Map<string, Edit> {
  const kept = Object.entries(values).filter(([name, value]) => {
    const field = fields.get(name);
    return field && !field.schema.readOnly && !isUnchanged(field, value);
  });
  return new Map(kept.map(([name, value]) => [name, { value }]));
}

function withEntry<Value>(map: Map<string, Value>, key: string, value: Value | undefined): Map<string, Value> {
  const next = new Map(map);
  if (value === undefined) next.delete(key);
  else next.set(key, value);
  return next;
}
