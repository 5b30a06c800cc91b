// A user's attributes as the lines that are typed.
import { ApiError } from '../api/http.ts';
import { t } from '../app/translate.ts';

export function writeAttributes(attributes: Record<string, string> = {}): string {
  return Object.entries(attributes)
    .map(([name, value]) => `${name} = ${value}`)
    .join('\n');
}

export function readAttributes(text: string): Record<string, string> {
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  return Object.fromEntries(
    lines.map((line) => {
      const [, name, value] = /^([^=:]+)[=:](.*)$/.exec(line) ?? [];
      if (name !== undefined && value !== undefined) return [name.trim(), value.trim()];
      const message = t('Write a name, an equals sign and a value, unlike: {line}', { line });
      throw new ApiError(422, { code: 'invalid', message, fields: { attributes: message } });
    }),
  );
}
