const numberPattern = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

/** A number's digits with no exponent and no needless zeros, never passing through a float. */
export function plainDigits(text: string): string | undefined {
  if (/^[1-9]\d*$/.test(text)) return text;
  const [, sign, whole = '', fraction = '', exponent = '0'] = numberPattern.exec(text.trim()) ?? [];
  if (whole + fraction === '') return undefined;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0');
  const before = digits.slice(0, Math.max(0, point)).replace(/^0+/, '') || '0';
  const after = trimZeros(digits.slice(Math.max(0, point)));
  const size = after ? `${before}.${after}` : before;
  return sign === '-' && size !== '0' ? `-${size}` : size;
}

export function trimZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end -= 1;
  return digits.slice(0, end);
}

/** Pads to `scale` places. It never rounds: SQLite lets a column hold more places than it declares. */
export function atScale(text: string, scale: number | undefined): string {
  const digits = plainDigits(text);
  if (digits === undefined || scale === undefined) return text.includes('e') ? (digits ?? text) : text;
  const [whole, fraction = ''] = digits.split('.');
  return scale <= 0 && !fraction ? digits : `${whole}.${fraction.padEnd(scale, '0')}`;
}

/** A JSON number where that is exact, else the digits as text. */
export function wireInteger(text: string): number | string {
  const value = Number(text);
  return Number.isSafeInteger(value) ? value : (plainDigits(text) ?? text);
}

export function fitsInteger64(digits: string): boolean {
  return /^-?\d{1,19}$/.test(digits) && (digits.length < 19 || BigInt.asIntN(64, BigInt(digits)) === BigInt(digits));
}

/** Whether a JavaScript number holds exactly these digits. */
export function survivesFloat(text: string): boolean {
  return plainDigits(String(Number(text))) === plainDigits(text);
}
