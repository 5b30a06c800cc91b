import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { XmlBufferInputProvider, XmlDocument, xmlRegisterInputProvider, XsdValidator } from 'libxml2-wasm';
import { afterAll, describe, expect, it } from 'vitest';
import { sprintf } from '../../shared/cell-text.ts';
import { isShown, parseShowOn } from '../../shared/show-on.ts';
import { Diagnostics, FileError } from '../../server/config/diagnostics.ts';
import { parseIni, readIniFile } from '../../server/config/language.ts';
import { readXmlFile } from '../../server/config/xml.ts';
import { builtInFieldTypes } from '../../server/forms/fields/built-in.ts';
import { builtInHeaderTypes } from '../../server/forms/headers.ts';
import { parsePlaceholders } from '../../server/forms/links.ts';
import { defaultLimits } from '../../server/common/limits.ts';

const folder = mkdtempSync(path.join(tmpdir(), 'backdesk-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(bytes) {
  writeFileSync(path.join(folder, 'file'), bytes);
  return path.join(folder, 'file');
}

const readXml = (bytes, limits = defaultLimits) => readXmlFile(saved(bytes), limits);
const junk = (...pieces) =>
  fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: 'binary', maxLength: 3 })), { maxLength: 25 })
    .map((parts) => parts.join(''));
const seeded = { seed: 2031, numRuns: 1000 };

const savings = {
  'a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16': (text) => iconv.encode(text, 'utf16le', { addBOM: true }),
  'big-endian UTF-16 with no mark': (text) => iconv.encode(text, 'utf16be'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'blank lines at its end': (text) => `${text}\n\n \n`,
};

describe('an XML file', () => {
  const clean = '<?xml version="1.0" encoding="UTF-8"?>\n<form>\n  <field label="Søren’s">Zoë</field>\n</form>';

  it.each(
    Object.entries({
      ...savings,
      'a declared code page': (text) => iconv.encode(text.replace('UTF-8', 'ISO-8859-1'), 'cp1252'),
    }),
  )('with %s reads as a clean one', (_, save) => {
    // A longer declaration moves each element's place in the text.
    const content = (root) => JSON.stringify(root, (key, value) => (key === 'span' ? undefined : value));
    expect(content(readXml(save(clean)))).toBe(content(readXml(clean)));
  });

  it.each([
    [iconv.encode(clean, 'cp1252'), /file:3:18: error: This is not valid utf-8/],
    [clean.replace('UTF-8', 'klingon'), /The encoding "klingon" is not known/],
    ['<!DOCTYPE a [<!ENTITY x SYSTEM "other.txt">]>\n<a>&x;</a>', /file:2:4: .*entity/i],
    ['<!DOCTYPE a [<!ENTITY x "y"><!ENTITY z "&x;&x;">]><a>&z;</a>', /entity/i],
    ['<a>'.repeat(65) + '</a>'.repeat(65), /deeper than the limit of 64/],
    ['<a>'.repeat(50_000), /deeper than the limit of 64/],
    ['', /Malformed XML/],
  ])('is refused with its cause (%#)', (bytes, says) => {
    expect(() => readXml(bytes)).toThrow(says);
  });

  it('is refused past the size limit, and never crashes on junk', () => {
    expect(() => readXml(clean, { ...defaultLimits, xmlBytes: 10 })).toThrow('larger than the limit of 10 bytes');
    const outcome = (text) => {
      try {
        return readXml(text).name !== '';
      } catch (error) {
        return error instanceof FileError && error.diagnostic.line >= 1;
      }
    };
    fc.assert(
      fc.property(junk('<a', '>', '</a>', ' b="', '"', '&', '<![CDATA[', '<?xml ', '?>', '<!--', '\n'), outcome),
      { ...seeded, numRuns: 300 },
    );
  });
});

describe('a language file', () => {
  const clean =
    '; note\n[section]\nA = "Søren; \\"x\\" "_QQ_"y"_QQ_"" ; note\nb=plain ; note\nC="one\ntwo\\nthree"\nD=""\n';

  it.each(Object.entries({ 'nothing odd': (text) => text, ...savings }))('with %s gives its texts', (_, save) => {
    const diagnostics = new Diagnostics();
    const strings = Object.fromEntries(readIniFile(saved(save(clean)), 1000, diagnostics));
    expect([strings, diagnostics.all]).toEqual([{ A: 'Søren; "x" "y"', B: 'plain', C: 'one\ntwo\nthree', D: '' }, []]);
  });

  it('reports a broken line, and keeps the entries around it', () => {
    const reports = [];
    expect([...parseIni('A="open\nB="b"\nnonsense\nC="c"', (...report) => reports.push(report))]).toEqual([
      ['A', 'open'],
      ['B', 'b'],
      ['C', 'c'],
    ]);
    expect(reports).toEqual([
      [1, 'The text of A has no closing quote.'],
      [3, 'Expected KEY="text" here.'],
    ]);
  });

  it('ends a text at a comment of either kind', () => {
    const strings = parseIni('A="a" ; why\nB="b #2"  # why', expect.unreachable);
    expect(Object.fromEntries(strings)).toEqual({ A: 'a', B: 'b #2' });
  });

  it('of junk never hides a good entry that follows, and reports only real lines', () => {
    const property = fc.property(junk('KEY', '=', '"', '\\', '\n', ';', '"_QQ_"', ' '), (text) => {
      const lines = [];
      const strings = parseIni(`${text}\nLAST="kept"`, (line) => lines.push(line));
      expect(strings.get('LAST')).toBe('kept');
      expect(lines.filter((line) => line < 1 || line > text.split('\n').length)).toEqual([]);
    });
    fc.assert(property, seeded);
  });
});

describe('showon', () => {
  it.each([
    [{ kind: 'poem', lent: false }, true],
    [{ kind: 'poem', lent: true }, false],
    [{ kind: 'map', lent: 0 }, false],
    [{ kind: 'map', rare: ['x', 'y'] }, true],
  ])('for %j is %s', (values, shown) => {
    expect(isShown(parseShowOn('kind:novel, poem[AND]lent!:1[OR]rare:y'), (field) => values[field])).toBe(shown);
  });

  it('of junk is either read or refused by naming the term', () => {
    const outcome = (text) => {
      try {
        return typeof isShown(parseShowOn(text), () => 'a') === 'boolean';
      } catch (error) {
        return error instanceof SyntaxError && error.message.includes('is not a showon term');
      }
    };
    const property = fc.property(junk('[AND]', '[OR]', ':', '!:', ',', 'a', '['), (text) => {
      expect(outcome(text)).toBe(true);
    });
    fc.assert(property, seeded);
  });
});

describe('placeholders and formats', () => {
  it('of junk keep every character that is no known placeholder', () => {
    const restore = (pieces) =>
      pieces
        .map((piece) => (typeof piece === 'string' ? piece : { $id: '[ITEM:ID]', title: '[ITEM:TITLE]' }[piece.path]))
        .join('');
    fc.assert(
      fc.property(junk('[', ']', 'ITEM:', 'ID', 'TITLE', '[ITEM:TITLE]', '[ITEM:SECRET]'), (text) => {
        expect(restore(parsePlaceholders(text, ['title']))).toBe(text);
      }),
      seeded,
    );
    fc.assert(
      fc.property(
        junk('%', '0', '9999', '.', '$', 's', 'd', 'f', '-'),
        junk('1', '.', '-'),
        (pattern, value) => sprintf(pattern, value).length < 5000,
      ),
      seeded,
    );
  });

  it.each([
    ['%05d', [-42], '-0042'],
    ['%0.2f %%', ['876543210987654321.005'], '876543210987654321.01 %'],
    ['%2$s, %1$0.0f', [1.5, 'b'], 'b, 2'],
  ])('format %s', (pattern, values, text) => {
    expect(sprintf(pattern, ...values)).toBe(text);
  });
});

describe('the XSDs', () => {
  xmlRegisterInputProvider(new XmlBufferInputProvider({ 'orm.xsd': readFileSync('schemas/orm.xsd') }));
  const validate = (kind, text) =>
    XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(`schemas/${kind}.xsd`))).validate(
      XmlDocument.fromString(text),
    );

  it("accept the demo's files, and the corpus where it is at hand", () => {
    const files = ['examples', process.env.CORPUS_DIR ?? []]
      .flat()
      .flatMap((root) => readdirSync(root, { recursive: true }).map((file) => path.join(root, file)));
    const checked = files.flatMap((file) =>
      (/\/(fof|form)\.(\w+\.)?xml$/.exec(file) ?? []).slice(1, 2).map((kind) => ({ file, kind })),
    );
    const faults = checked.flatMap(({ file, kind }) => {
      try {
        validate(kind, readFileSync(file, 'utf8'));
        return [];
      } catch (error) {
        return [`${file}: ${error}`];
      }
    });
    expect(faults).toEqual([]);
    expect(checked.length).toBeGreaterThan(5);
  });

  it('refuse a misplaced element, and offer every built-in type', () => {
    expect(() => validate('fof', '<fof><common><modle name="a"/></common></fof>')).toThrow('modle');
    const offered = readFileSync('schemas/form.xsd', 'utf8');
    expect(
      Object.keys({ ...builtInFieldTypes, ...builtInHeaderTypes }).filter(
        (name) => !offered.includes(`value="${name}"`),
      ),
    ).toEqual([]);
  });
});
