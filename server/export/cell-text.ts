import { isJsonObject, textOf, type Json, type JsonObject } from '../../shared/values.ts';

export const LABEL_SEPARATOR = '; ';

export const isLabelled = (value: Json | undefined): value is JsonObject => isJsonObject(value) && '$label' in value;

/** A value as the text of one cell. Related records come as their labels. */
export function cellText(value: Json | undefined): string {
  if (isLabelled(value)) return textOf(value.$label);
  const isRecords = Array.isArray(value) && value.length > 0 && value.every(isLabelled);
  return isRecords ? value.map(cellText).join(LABEL_SEPARATOR) : textOf(value);
}
