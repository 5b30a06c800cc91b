import { parseXml, XmlElement as ParsedElement, XmlError, XmlText } from '@rgrove/parse-xml';
import type { SourcePosition } from '../../shared/diagnostics.ts';
import type { Limits } from '../common/limits.ts';
import { FileError } from './diagnostics.ts';
import { positionIn, readTextFile } from './text-file.ts';

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** Its own text, trimmed. */
  text: string;
  /** Absent where we made the element ourselves. */
  at?: SourcePosition;
  /** Where it starts and ends in the text that it was read from. */
  span?: [start: number, end: number];
}

export type XmlLimits = Pick<Limits, 'xmlBytes' | 'xmlDepth'>;

export function element(
  name: string,
  attributes: XmlElement['attributes'],
  children: XmlElement[] = [],
  text = '',
): XmlElement {
  return { name, attributes, children, text };
}

export function childrenOf(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}

export function childOf(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((child) => child.name === name);
}

/** Reads the many spellings of yes and no; `otherwise` stands for an absent setting. */
export function isOn(text: string | undefined, otherwise = false): boolean {
  return text === undefined ? otherwise : !/^(|0|false|no|off)$/i.test(text.trim());
}

/** The element and all that is inside it. */
export const descendantsOf = (root: XmlElement): XmlElement[] => [root, ...root.children.flatMap(descendantsOf)];

export const readXmlFile = (file: string, limits: XmlLimits): XmlElement =>
  readXml(file, readTextFile(file, limits.xmlBytes), limits);

/** The root element. Entities other than XML's own five are refused, never expanded or fetched. */
export function readXml(file: string, xml: string, limits: XmlLimits): XmlElement {
  // Editors and templates leave blank lines before the declaration. Blanking it keeps every position.
  const source = xml.replace(/^\s*<\?xml\s[^>]*\?>/, (head) => head.replace(/\S/g, ' '));
  const locate = createLocator(file, source);
  const tooDeep = (at: Partial<SourcePosition>) =>
    new FileError(at, `Elements are nested deeper than the limit of ${limits.xmlDepth} levels (xmlDepth).`);

  const convert = (parsed: ParsedElement, depth: number): XmlElement => {
    const at = locate(parsed.start);
    if (depth > limits.xmlDepth) throw tooDeep(at);
    const children = parsed.children
      .filter((node) => node instanceof ParsedElement)
      .map((each) => convert(each, depth + 1));
    const text = parsed.children.map((node) => (node instanceof XmlText ? node.text : '')).join('');
    const { name, attributes, start, end } = parsed;
    return { name, attributes, children, text: text.trim(), at, span: [start, end] };
  };

  try {
    const { root } = parseXml(source, { includeOffsets: true });
    if (!root) throw new FileError({ file, line: 1, column: 1 }, 'The file has no root element.');
    return convert(root, 1);
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep({ file });
    if (!(error instanceof XmlError)) throw error;
    // The parser counts code points; positions count UTF-16 units, as editors do.
    const offset = Array.from(source).slice(0, error.pos).join('').length;
    throw new FileError(positionIn(file, source, offset), `Malformed XML: ${error.message.split(' (line ')[0]}.`);
  }
}

/** Elements are met in document order, so one pass over the text finds every line. */
function createLocator(file: string, source: string): (offset: number) => SourcePosition {
  let line = 1;
  let lineStart = 0;
  let lineEnd = source.indexOf('\n');
  return (offset) => {
    while (lineEnd >= 0 && lineEnd < offset) {
      line += 1;
      lineStart = lineEnd + 1;
      lineEnd = source.indexOf('\n', lineStart);
    }
    return { file, line, column: offset - lineStart + 1 };
  };
}
