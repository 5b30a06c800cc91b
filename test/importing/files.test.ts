import ExcelJS from 'exceljs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { beforeEach, describe, expect, it } from 'vitest';
import { dateReadings, numberReadings } from '../../server/sheets/spellings.ts';
import { succeeded } from '../support/client.ts';
import { givenSite } from '../support/site.ts';

const clean = 'full_name,fee,born\n"Søren\nK",1234.5,2031-03-04\nZoë,-8,2031-12-25\n';
const expected = [
  { full_name: 'Søren\nK', fee: '1234.50', born: '2031-03-04' },
  { full_name: 'Zoë', fee: '-8.00', born: '2031-12-25' },
];
const european = 'Full Name;Fee;Born\r\n"Søren\nK";1.234,50 €;04.03.2031\r\nZoë;-8;25.12.2031\r\n';

async function workbook() {
  const book = new ExcelJS.Workbook();
  book.addWorksheet('About').addRow(['Made by the accounts department']);
  book
    .addWorksheet('People')
    .addRows([
      ['Our people'],
      [],
      ['Full name', 'Fee', 'Born'],
      [
        { richText: [{ text: 'Søren\n' }, { text: 'K' }] },
        { formula: 'A9', result: 1234.5000000000002 },
        new Date('2031-03-04'),
      ],
      [{ text: 'Zoë', hyperlink: 'https://example.org' }, -8, '25 Dec 2031'],
    ]);
  return Buffer.from(await book.xlsx.writeBuffer());
}

describe('a file', () => {
  const site = givenSite({
    sql: 'CREATE TABLE person (id SERIAL KEY, full_name TEXT, fee DECIMAL(9,2), born DATE, seen TIMESTAMPTZ)',
    options: { timezone: 'Europe/Paris' },
  });
  const people = () => site.admin.view('com_db/person');
  const stored = async () => (await people().list({ select: 'full_name, fee, born' })).items;
  beforeEach(() => site.sql('DELETE FROM person'));

  it.each(
    Object.entries({
      'with a byte-order mark': () => `\uFEFF${clean}`,
      'in UTF-16 with tabs': () => iconv.encode(clean.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
      'in Windows-1252 with semicolons and decimal commas': () => iconv.encode(european, 'windows-1252'),
      'with a space after each comma': () => clean.replaceAll(',', ', ').replace('-8', '8-'),
      'with a sep line': () => `sep=;\n${european}`,
      'with a title and empty rows': () => `People, 2031;;\n;;\n${european};;\n\n`,
      'with American dates and thousands': () =>
        ' FULL NAME ,fee,born\n"Søren\nK","$1,234.50",3/4/2031\nZoë,(8.00),12/25/2031 12:00 AM',
      'of JSON in a wrapper': () => JSON.stringify({ total: 2, items: expected }),
      'of JSON lines': () => expected.map((each) => JSON.stringify(each)).join('\r\n'),
      'from a spreadsheet': workbook,
    }),
  )('%s gives the same as a clean one', async (_name, make) => {
    succeeded(await people().import(await make()));
    expect(await stored()).toMatchObject(expected);
  });

  it.each([
    ['born\n03/04/2031', 'dateOrder', 'dmy', { born: '2031-04-03' }],
    ['born\n03/04/2031', 'dateOrder', 'mdy', { born: '2031-03-04' }],
    ['fee;born\n1,230;', 'decimal', 'point', { fee: '1230.00' }],
    ['fee;born\n1.230;', 'decimal', 'point', { fee: '1.23' }],
  ])('%j is not guessed at until %s is %s', async (file, option, answer, record) => {
    expect(succeeded(await people().import(file, { dryRun: true })).problems).toMatchObject([{ row: 2, option }]);
    succeeded(await people().import(file, { [option]: answer }));
    expect(await stored()).toMatchObject([record]);
  });

  it("has its times read in the user's zone, unless they name one", async () => {
    succeeded(await people().import('seen\n1 July 2031 2:30 pm\n2031-07-01T14:30:00+01'));
    expect(await people().values('seen')).toEqual(['2031-07-01T12:30:00Z', '2031-07-01T13:30:00Z']);
  });

  it('that ends in a row of totals gets a note', async () => {
    const { notes } = succeeded(await people().import('full_name,fee\nAnn,1\nTotal,1', { dryRun: true }));
    expect(notes).toEqual([expect.stringContaining('Row 3 looks like a row of totals')]);
  });

  it('in another script needs its encoding named', async () => {
    const file = iconv.encode('full_name\nМария', 'windows-1251');
    expect((await people().import(file)).body.error.message).toMatch(/^Line 2 is not valid UTF-8/);
    succeeded(await people().import(file, { encoding: 'windows-1251' }));
    expect(await people().values('full_name')).toEqual(['Мария']);
  });

  it.each([
    ['full_name\na\n"b', 'Row 3 cannot be read: a quote is opened and never closed.'],
    ['[{"full_name": "a"}', 'not valid JSON'],
    ['[{"full_name": "a"}, 7]', 'Entry 2 of the JSON'],
    ['born\n3/4/31', 'with the whole year'],
    ['born\n13/01/2031\n01/13/2031\n02/03/2031', 'whether the day or the month comes first'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old XLS format'],
    [Buffer.from('504b0304ffff', 'hex'), 'The workbook cannot be read'],
  ])('that cannot be read is refused by its cause (%#)', async (file, cause) => {
    expect((await people().import(file)).body.error.message).toContain(cause);
    expect(await stored()).toEqual([]);
  });

  it('that we write as a workbook has numbers, dates and text, and no formula', async () => {
    await site.sql("INSERT INTO person (full_name, fee, born) VALUES ('=2*21', -8, '2031-03-04')");
    const book = await new ExcelJS.Workbook().xlsx.load(
      (await people().export('xlsx', { select: 'full_name, fee, born' })).bytes,
    );
    const [text, ...others] = [1, 2, 3].map((column) => book.worksheets[0].getCell(2, column));
    expect([text.text, text.formula, ...others.map(({ value }) => value)]).toEqual([
      '=2*21',
      undefined,
      -8,
      new Date('2031-03-04'),
    ]);
  });
});

describe('spellings', () => {
  const seeded = { seed: 7, numRuns: 200 };

  it.each([
    ['en-US', 'point'],
    ['en-IN', 'point'],
    ['de-CH', 'point'],
    ['de-DE', 'comma'],
    ['fr-FR', 'comma'],
    ['sv-SE', 'comma'],
  ])('of numbers in %s are read', (locale, mark) => {
    const format = new Intl.NumberFormat(locale);
    const property = fc.property(fc.integer(), (cents) => {
      expect(Number(numberReadings(format.format(cents / 100))[mark])).toBe(cents / 100);
    });
    fc.assert(property, seeded);
  });

  it.each([
    ['en-US', 'mdy', {}],
    ['en-US', 'dmy', { dateStyle: 'full' }],
    ['en-GB', 'dmy', {}],
    ['en-GB', 'mdy', { dateStyle: 'medium' }],
    ['de-DE', 'mdy', {}],
    ['ja-JP', 'dmy', { dateStyle: 'long' }],
  ])('of dates in %s are read under %s', (locale, order, style) => {
    const format = new Intl.DateTimeFormat(locale, { timeZone: 'UTC', ...style });
    const days = fc.date({ min: new Date('1900-01-01'), max: new Date('2100-01-01'), noInvalidDate: true });
    const property = fc.property(days, (date) => {
      expect(dateReadings(format.format(date))[order]).toBe(date.toISOString().slice(0, 10));
    });
    fc.assert(property, seeded);
  });
});
