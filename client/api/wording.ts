import { page } from '../page.ts';
import { received } from '../translate.ts';

const worded = new Set(['label', 'title', 'description', 'message', 'readOnlyReason', 'confirm', 'tab', 'activeTab']);

/** Metadata with the texts that the server words itself, such as "Save" and "Published", translated. It holds no data. */
export function inUsersLanguage<Meta>(meta: Meta): Meta {
  if (Object.keys(page.phrases).length === 0) return meta;
  return JSON.parse(JSON.stringify(meta), (key, value: unknown) =>
    worded.has(key) && typeof value === 'string' ? received(value) : value,
  );
}
