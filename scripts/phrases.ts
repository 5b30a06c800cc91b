import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parseSync } from 'vite';
import type { Phrases } from '../shared/page.ts';
import { isRecord } from '../shared/values.ts';

type Node = Record<string, unknown>;

const root = path.join(import.meta.dirname, '..');

/** The parts of the server whose sentences reach the panel. The others speak to developers, in a terminal. */
const speakers =
  /^(shared\/validator|server\/(access|controller|database|export|forms|grid|history|http|import|media|model|objection\/(hooks|properties)|orm|screens|sheets|undo|versions|common\/(errors|input)|container\/(navigation|permission-assets)))/;
const forDevelopers = /^(SetupError|TypeError|RangeError|FileError|Error|warn|error|note|stop|sql|Symbol|info)$/;

export function sourcesIn(folder: string): string[] {
  const files = readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' });
  return files
    .filter((file) => /(?<!\.test)\.tsx?$/.test(file))
    .map((file) => `${folder}/${file.replaceAll(path.sep, '/')}`)
    .toSorted();
}

/** Calls `visit` on each node of a file, and goes into those for which it does not give false. */
export function walk(file: string, visit: (node: Node) => boolean | void): void {
  function enter(node: unknown): void {
    if (Array.isArray(node)) node.forEach(enter);
    else if (isRecord(node) && visit(node) !== false) Object.values(node).forEach(enter);
  }
  enter(parseSync(file, readFileSync(path.join(root, file), 'utf8')).program);
}

export const textOf = (node: unknown): string | undefined =>
  isRecord(node) && node.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;

function calleeOf({ callee, tag }: Node): string {
  const named = callee ?? tag;
  const last = isRecord(named) && isRecord(named.property) ? named.property : named;
  return isRecord(last) && typeof last.name === 'string' ? last.name : '';
}

/** A template with its values numbered, as the browser matches it: `{0} has no record {1}.` */
function patternOf({ type, quasis }: Node): string | undefined {
  if (type !== 'TemplateLiteral' || !Array.isArray(quasis)) return undefined;
  const texts = quasis.map((quasi: { value: { cooked: string } }) => quasi.value.cooked);
  return texts.map((text, index) => (index === 0 ? text : `{${index - 1}}${text}`)).join('');
}

/** What the browser's own code passes to `t` and `plural`. */
export function clientPhrases(): Phrases {
  const phrases: Phrases = {};
  for (const file of sourcesIn('client')) {
    walk(file, (node) => {
      const [first, one, other] = Array.isArray(node.arguments) ? node.arguments.map(textOf) : [];
      if (calleeOf(node) === 't' && first) phrases[first] = first;
      if (calleeOf(node) === 'plural' && one && other) phrases[other] = { one, other };
    });
  }
  return phrases;
}

/** The server's sentences, and its labels. */
export function serverPhrases(): Phrases {
  const phrases: Phrases = {};
  for (const file of [...sourcesIn('shared'), ...sourcesIn('server')].filter((each) => speakers.test(each))) {
    const hasLabels =
      /stock-strings|toolbar|access\/rules|container\/navigation|forms\/(controls|subjects)|undo\/impact/.test(file);
    walk(file, (node) => {
      const text = textOf(node) ?? patternOf(node) ?? '';
      const isSentence = /^[A-Z{"].*[a-z]{2} .*[.?](\{\d\})?$/s.test(text);
      if (isSentence || (hasLabels && /^[A-Z][a-z]+( [\w&]+)*$/.test(text))) phrases[text] = text;
      return !forDevelopers.test(calleeOf(node));
    });
  }
  return phrases;
}
