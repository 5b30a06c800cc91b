import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { clientPhrases, serverPhrases, sourcesIn, textOf, walk } from '../../scripts/phrases.ts';
import { backdesk } from '../support/cli.ts';
import { writeFiles } from '../support/files.ts';
import { aSite } from '../support/site.ts';

const shownAttributes = /^(label|aria-label|title|placeholder|description|lead|empty|alt|\w+Label)$/;
const placeholdersIn = (phrase) =>
  new Set(
    Object.values(typeof phrase === 'string' ? [phrase] : phrase)
      .join()
      .match(/\{\w+\}/g),
  );

it('no screen holds a text that cannot be translated', () => {
  const found = [];
  for (const file of sourcesIn('client')) {
    walk(file, (node) => {
      const isShown = node.type === 'JSXAttribute' && shownAttributes.test(node.name.name);
      const text =
        node.type === 'JSXText'
          ? node.value
          : isShown
            ? textOf(node.value)
            : /^[A-Z][a-z]* .*[a-z]{2}/.exec(textOf(node) ?? '')?.[0];
      if (/[a-z]{2}/.test(text ?? '')) found.push(`${file}: ${text.trim()}`);
      return !['t', 'plural', 'Error'].includes(node.callee?.name) && node.id?.name !== 'stockLabels';
    });
  }
  expect(found).toEqual([]);
});

describe.each(readdirSync('languages'))('our %s', (file) => {
  const phrases = JSON.parse(readFileSync(path.join('languages', file), 'utf8'));
  const [client, server] = [clientPhrases(), serverPhrases()];

  it("has all of the browser's phrases, and none that is no longer used", () => {
    expect(Object.keys(client).filter((text) => !phrases[text])).toEqual([]);
    expect(Object.keys(phrases).filter((text) => !client[text] && !server[text])).toEqual([]);
  });

  it('keeps every placeholder', () => {
    for (const [text, phrase] of Object.entries(phrases))
      expect([text, placeholdersIn(phrase)]).toEqual([text, placeholdersIn(text)]);
  });
});

it("a site's own language is started by a command, and read as people save it", async () => {
  const site = await aSite({ options: { language: 'fr-CA' } });
  const page = async () => runInNewContext(`${(await site.guest.get('/page.js')).text} backdeskPage`);
  expect((await page()).language).toBe('en');

  writeFiles(site.folder, { 'language/fr.json': Buffer.from('\uFEFF{\r\n"Save": "Enregistré"}', 'utf16le') });
  expect((await backdesk(['translate', 'fr', '--site', site.folder])).stdout).toMatch(/has \d+ phrases to translate/);
  const written = JSON.parse(readFileSync(path.join(site.folder, 'language/fr.json'), 'utf8'));
  expect(written).toMatchObject({
    Save: 'Enregistré',
    Cancel: '',
    'Enter a number.': '',
    '{count} bytes': { one: '', other: '' },
  });
  expect(await page()).toMatchObject({ language: 'fr', phrases: { Save: 'Enregistré' } });

  writeFiles(site.folder, { 'language/fr.json': '{\n"Save": "Oui",\n}' });
  expect((await page()).phrases).toEqual({});
  expect(site.logged.join()).toContain('fr.json:3:1');
});
