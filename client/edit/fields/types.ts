import type { ComponentType } from 'react';
import type { FieldSchema, FieldUi, RelatedList, ViewAddress } from '../../../shared/metadata.ts';
import type { Json, JsonObject } from '../../../shared/values.ts';

/** One property of the form's JSON Schema, with all that is known about it. */
export interface Field {
  name: string;
  label: string;
  schema: FieldSchema;
  ui: FieldUi;
  type: FieldType;
  required: boolean;
  nullable: boolean;
  /** The value when the form opened; missing where a new record has no default. */
  original: Json | undefined;
  /** Present where the field stands for rows of another view. */
  list?: RelatedList;
}

export interface FieldProps {
  field: Field;
  value: Json | undefined;
  error: string | undefined;
  /** The record as it was loaded; missing for a new one. */
  item: JsonObject | undefined;
  /** The view whose form this is, if it is one's. */
  address: ViewAddress | undefined;
  /** What another field of the record holds now. */
  valueOf: (name: string) => Json | undefined;
  /** Takes the value as the server expects it. A `problem` says why the input holds none, and stops the save. */
  onChange: (value: Json | undefined, problem?: string) => void;
}

export interface FieldType {
  Input: ComponentType<FieldProps>;
  /** The field's value, where it is not simply what the item holds. */
  fromItem?: (stored: Json, ui: FieldUi) => Json | undefined;
  /** What an update sends, where it is not simply the new value. */
  toUpdate?: (value: Json, original: Json | undefined) => Json;
  /** What an untouched input shows, and so has to send if a value is required. */
  untouched?: Json;
}
