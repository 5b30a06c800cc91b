// SQLite keeps any bytes as text. Where they are not UTF-8, a stored value has a lone surrogate for each byte that is
// not ASCII, which no proper text has. So it can be compared, kept in history and written back.
import { isUtf8 } from 'node:buffer';

const ESCAPE = 0xdc00;

export const isOddText = (text: string): boolean => /[\uDC80-\uDCFF]/u.test(text);

export function textOfBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(ESCAPE + byte.charCodeAt(0)));
}

/** Each character's low byte is the one that it stands for. */
export const bytesOfOddText = (text: string): Buffer => Buffer.from(text, 'latin1');

/** As a person sees it: with a replacement character for what is not UTF-8. */
export const readableText = (text: string): string => (isOddText(text) ? bytesOfOddText(text).toString() : text);
