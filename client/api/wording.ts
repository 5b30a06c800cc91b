import { isRecord } from '../../shared/values.ts';
import { page } from '../app/page.ts';
import { received } from '../app/translate.ts';

const sentences = new Set(['description', 'message', 'readOnlyReason', 'confirm']);

/** Any other label is the site's own word, which may mean something else than ours: a column "From", a status "Last". */
const stockLabels = new Set([
  'Published',
  'Unpublished',
  'Archived',
  'Trashed',
  'Yes',
  'No',
  'None',
  'All languages',
  'Database',
  'Parent',
  'Tags',
  'More fields',
]);

/** Metadata with the texts that the server words itself translated: its sentences, buttons and states. */
export function inUsersLanguage<Meta>(meta: Meta): Meta {
  if (Object.keys(page.phrases).length === 0) return meta;
  return JSON.parse(JSON.stringify(meta), function (this: unknown, key, value: unknown) {
    if (typeof value !== 'string') return value;
    const isOurLabel =
      (key === 'label' || key === 'title') && (stockLabels.has(value) || (isRecord(this) && 'action' in this));
    return isOurLabel || sentences.has(key) ? received(value) : value;
  });
}
