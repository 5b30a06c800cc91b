// JavaScript's numbers hold about 16 digits, and JSON's any number of them.

const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/gs;

const digitsOf = (number: string) => number.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');

export const isLongNumber = (token: string): boolean =>
  !token.startsWith('"') && digitsOf(token) !== digitsOf(String(Number(token)));

/** The numbers of a JSON text that parsing it would round. */
export const longNumbersIn = (json: string): string[] => json.match(STRING_OR_NUMBER)?.filter(isLongNumber) ?? [];

/** The text with those numbers in quotes, so that they keep every digit. */
export const quotingLongNumbers = (json: string): string =>
  /[\d.]{16}|\d[eE]/.test(json)
    ? json.replace(STRING_OR_NUMBER, (token) => (isLongNumber(token) ? `"${token}"` : token))
    : json;
