import { wordsOf } from '../common/naming.ts';

const passwordNames = /^(.*[_ ])?(password|passwd)([_ ]?(hash|digest|salt))?$|^(pass|pwd)(_?hash)?$|^pw_?hash$/;

export function isNamedLikeSecret(name: string): boolean {
  return passwordNames.test(wordsOf(name).join('_').toLowerCase());
}
