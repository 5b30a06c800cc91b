import type { XmlElement } from './xml.ts';

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const escaped = (char: string) => entities[char] ?? `&#${char.charCodeAt(0)};`;

export const escapeAttribute = (text: string): string => text.replace(/[&<>"\t\n\r]/g, escaped);

/** Several lines of text each get a line of their own. */
export function formatText(text: string, indent: string, step: string): string {
  const lines = text.split(/\s*\n\s*/).map((line) => line.replace(/[&<>\r]/g, escaped));
  return lines.length === 1 ? lines.join() : `${lines.map((line) => `\n${indent}${step}${line}`).join('')}\n${indent}`;
}

/** Its first line has no indentation of its own. */
export function formatElement({ name, attributes, children, text }: XmlElement, indent = '', step = '  '): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeAttribute(value)}"`,
  );
  const inner = children.map((child) => `\n${indent}${step}${formatElement(child, indent + step, step)}`);
  const content = inner.length > 0 ? `${inner.join('')}\n${indent}` : formatText(text, indent, step);
  return `<${name}${written.join('')}${content ? `>${content}</${name}>` : '/>'}`;
}

export const formatXml = (root: XmlElement): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n${formatElement(root)}\n`;
