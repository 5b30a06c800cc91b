import { wordsOf } from '../common/naming.ts';
import type { Column } from '../database/schema.ts';

const passwordNames = /^(.*[_ ])?(password|passwd)([_ ]?(hash|digest|salt))?$|^(pass|pwd)(_?hash)?$|^pw_?hash$/;

export function isNamedLikeSecret({ name }: Column): boolean {
  return passwordNames.test(wordsOf(name).join('_').toLowerCase());
}
