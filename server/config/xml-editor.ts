// Changes an XML text as little as it can, so that its comments, quotes and indentation stay as their author left them.
import { escapeAttribute, formatElement, formatText } from './xml-writer.ts';
import { descendantsOf, type XmlElement } from './xml.ts';

const START_TAG = /^(<[^\s/>]+)((?:\s+[^\s=]+\s*=\s*(?:"[^"]*"|'[^']*'))*)(\s*)(\/?)>/;
const ATTRIBUTE = /(\s+)([^\s=]+)(\s*=\s*)("[^"]*"|'[^']*')/g;

/** An element as the text has it. `lead` is what stands before it, and `trail` the rest of its last line. */
interface Original {
  element: XmlElement;
  text: string;
  indent: string;
  lead: string;
  trail: string;
  /** Inside it: what follows its start tag on that line, and what stands before its end tag. */
  head: string;
  tail: string;
}

const startOf = ({ span }: XmlElement) => span?.[0] ?? -1;

function originalsOf(source: string, root: XmlElement): Map<number, Original> {
  const originals = new Map<number, Original>();
  for (const element of descendantsOf(root)) {
    const [start = 0, end = 0] = element.span ?? [];
    const indent = /^[ \t]*/.exec(source.slice(source.lastIndexOf('\n', start) + 1, start))?.[0] ?? '';
    originals.set(start, { element, text: source.slice(start, end), indent, lead: '', trail: '', head: '', tail: '' });
  }
  for (const [start, parent] of originals) {
    const children = parent.element.children.flatMap((child) => originals.get(startOf(child)) ?? []);
    const [tag = '', , , , slash] = START_TAG.exec(parent.text) ?? [];
    let [position, before]: [number, Original | undefined] = [start + tag.length, undefined];
    for (const child of slash ? [] : [...children, undefined]) {
      const between = source.slice(position, child ? startOf(child.element) : start + parent.text.lastIndexOf('</'));
      const sameLine = /^(?:[ \t]|<!--[^]*?-->)*?(?=\n)/.exec(between)?.[0] ?? '';
      if (before) before.trail = sameLine;
      else parent.head = sameLine;
      if (child) child.lead = between.slice(sameLine.length);
      else parent.tail = between.slice(sameLine.length);
      [position, before] = [child?.element.span?.[1] ?? 0, child];
    }
  }
  return originals;
}

function attributesText(text: string, was: XmlElement['attributes'], wanted: XmlElement['attributes']): string {
  const kept = text.replace(ATTRIBUTE, (whole, space: string, name: string, equals: string) => {
    const value = wanted[name];
    if (value === was[name]) return whole;
    return value === undefined ? '' : `${space}${name}${equals}"${escapeAttribute(value)}"`;
  });
  const space = [...text.matchAll(ATTRIBUTE)].at(-1)?.[1] ?? ' ';
  const added = Object.entries(wanted).map(([name, value]) =>
    value === undefined || was[name] !== undefined ? '' : `${space}${name}="${escapeAttribute(value)}"`,
  );
  return kept + added.join('');
}

/** `wanted` is a changed copy of `root`, which was read from `source`. Its elements are known by their `span`. */
export function editXml(source: string, root: XmlElement, wanted: XmlElement): string {
  const originals = originalsOf(source, root);
  const staying = new Set(descendantsOf(wanted).map(startOf));
  const [firstChild] = root.children;
  const step = (firstChild && originals.get(startOf(firstChild))?.indent) || '  ';

  function contentOf(element: XmlElement, original: Original): string {
    const { indent, head, tail } = original;
    const were = original.element.children.flatMap((child) => originals.get(startOf(child)) ?? []);
    const isLeaf = were.length + element.children.length === 0;
    if (isLeaf) return element.text === original.element.text ? head + tail : formatText(element.text, indent, step);
    const inner = were.find(({ lead }) => lead.includes('\n'))?.indent ?? indent + step;
    // The comments of an element that has gone may be about those after it, too.
    const orphans = (before: Original | undefined) => {
      const place = before ? were.indexOf(before) : were.length;
      const gone = were.slice(were.slice(0, Math.max(place, 0)).findLastIndex(isStaying) + 1, Math.max(place, 0));
      return gone.map(({ lead, trail }) => lead.trimEnd() + (trail.trim() && `\n${inner}${trail.trim()}`)).join('');
    };
    const isStaying = (each: Original) => element.children.some((child) => startOf(child) === startOf(each.element));
    for (const each of were)
      if (!isStaying(each) && staying.has(startOf(each.element)))
        were[were.indexOf(each)] = { ...each, lead: '', trail: '' };
    const children = element.children.map((child) => {
      const own = originals.get(startOf(child));
      if (!own) return `\n${inner}${formatElement(child, inner, step)}`;
      const text = own.lead + textOf(child, own) + own.trail;
      return were.includes(own) ? orphans(own) + text : text.replaceAll(`\n${own.indent}`, `\n${inner}`);
    });
    const isOpened = were.length === 0 && !tail.includes('\n');
    return `${head}${children.join('')}${orphans(undefined)}${tail}${isOpened ? `\n${indent}` : ''}`;
  }

  function textOf(element: XmlElement, original: Original): string {
    const [, open = '', attributes = '', space = '', slash] = START_TAG.exec(original.text) ?? [];
    const tag = open + attributesText(attributes, original.element.attributes, element.attributes);
    const content = contentOf(element, original);
    if (slash) return content ? `${tag}>${content}</${element.name}>` : `${tag}${space}/>`;
    return `${tag}${space}>${content}${original.text.slice(original.text.lastIndexOf('</'))}`;
  }

  const [start = 0, end = 0] = root.span ?? [];
  const top = originals.get(start);
  return source.slice(0, start) + (top ? textOf(wanted, top) : formatElement(wanted)) + source.slice(end);
}
