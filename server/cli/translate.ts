import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import type { Phrases } from '../../shared/page.ts';
import { isLanguageTag, phrasesFor, readPhrases, sitePhrasesFolder } from '../site/phrases.ts';
import { writeUnlessEdited } from '../devtools/scaffold.ts';
import { packageRoot } from '../common/version.ts';

function parseTag(text: string): string {
  if (isLanguageTag(text)) return text;
  throw new InvalidArgumentError('Give a language tag such as fr or pt-BR.');
}

function translate(tag: string, { site }: { site: string }): void {
  const file = path.join(sitePhrasesFolder(site), `${tag}.json`);
  const own = existsSync(file) ? readPhrases(file) : {};
  const { phrases } = phrasesFor(site, tag, (error) => {
    throw error;
  });
  const english: Phrases = JSON.parse(readFileSync(path.join(packageRoot, 'dist', 'phrases.json'), 'utf8'));
  const forms = Object.fromEntries(
    new Intl.PluralRules(tag).resolvedOptions().pluralCategories.map((form) => [form, '']),
  );
  const isDone = (text: string) =>
    Object.hasOwn(phrases, text) && JSON.stringify(phrases[text]) !== JSON.stringify(forms);
  const missing = Object.entries(english).filter(([text]) => !isDone(text));
  const blanks = missing.map(([text, phrase]) => [text, typeof phrase === 'string' ? '' : forms]);
  writeUnlessEdited(file, `${JSON.stringify({ ...own, ...Object.fromEntries(blanks) }, undefined, 2)}\n`, true);
  console.log(`${file} has ${missing.length} phrases to translate. An empty one stays in English.`);
}

export function translateCommand(program: Command): void {
  program
    .command('translate')
    .argument('<tag>', 'the language', parseTag)
    .description("add the panel's untranslated phrases to language/<tag>.json")
    .option('--site <dir>', 'the site folder', '.')
    .addHelpText('after', '\nExample:\n  backdesk translate fr')
    .action(translate);
}
