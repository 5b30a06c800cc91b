// JSON that is edited passes through JavaScript's numbers, which know neither 10.00 nor 1234567890123456789.

const TOKENS = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*|[{}[\],:]/gs;

/** Replaces each number of a JSON text, which is given with its place in the value. */
function mapNumbers(json: string, replace: (number: string, place: string) => string): string {
  const path: (string | number)[] = [];
  let previous = '';
  return json.replace(TOKENS, (token) => {
    const [last, before] = [path.at(-1), previous];
    previous = token;
    if (token === '{' || token === '[') path.push(token === '[' ? 0 : '');
    else if (token === '}' || token === ']') path.pop();
    else if (token === ',' && typeof last === 'number') path.splice(-1, 1, last + 1);
    else if (token.startsWith('"') && typeof last === 'string' && before !== ':') path.splice(-1, 1, token);
    return /^[-\d]/.test(token) ? replace(token, path.join()) : token;
  });
}

/** The new text, in which each number that has stayed the same is spelt as it was. */
export function withSpellingsOf(before: string, text: string): string {
  const spellings = new Map<string, string>();
  mapNumbers(before, (number, place) => {
    if (number !== String(Number(number))) spellings.set(place, number);
    return number;
  });
  if (spellings.size === 0) return text;
  return mapNumbers(text, (number, place) => {
    const spelling = spellings.get(place);
    return spelling !== undefined && Number(spelling) === Number(number) ? spelling : number;
  });
}
