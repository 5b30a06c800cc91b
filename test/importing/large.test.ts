import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { Spool } from '../../server/common/spool.ts';
import { succeeded } from '../support/client.ts';
import { givenSite } from '../support/site.ts';

const ROWS = 2300;
const numbers = (length) => Array.from({ length }, (_, index) => index);

it.each([0, 150, 2200, 2299])('a spool of 2,300 that is cut to %i goes on from there', (kept) => {
  const spool = new Spool();
  for (const number of numbers(ROWS)) spool.push(number);
  spool.truncate(kept);
  for (const number of numbers(2500).slice(kept)) spool.push(number);
  expect([spool.length, [...spool.blocks()].flat()]).toEqual([2500, numbers(2500)]);
  spool.close();
});

describe('more rows than are held at once', () => {
  const site = givenSite({
    sql: `CREATE TABLE box (id INT PRIMARY KEY); INSERT INTO box VALUES (1);
      CREATE TABLE note (id INT PRIMARY KEY, words TEXT, box_id INT REFERENCES box (id) ON DELETE CASCADE);
      WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < ${ROWS})
      INSERT INTO note SELECT n, (n * 7 % 100) || ' 😀😀😀😀😀😀😀😀 "東京" ]}, \\ <row>' || char(10) || '&', 1 FROM s;
      CREATE TABLE step (id SERIAL KEY, code VARCHAR(9) UNIQUE, size INT UNIQUE, ordering INT NOT NULL DEFAULT 0)`,
  });
  const view = (name) => site.admin.view(`com_db/${name}`);

  it('are exported in any order, from any start', async () => {
    const description = { select: 'id', order: { words: 'DESC' }, pagination: { start: 5 } };
    expect((await view('note').export('json', description)).body).toEqual(
      (await site.sql('SELECT id FROM note ORDER BY words DESC, id')).slice(5),
    );
  });

  it.each(['csv', 'xlsx', 'json'])('come back from our own %s unchanged', async (format) => {
    const reply = await view('note').import((await view('note').export(format)).bytes);
    expect(succeeded(reply)).toMatchObject({ rows: ROWS, unchanged: ROWS, changeId: null });
  });

  it('are one change, which is undone whole or not at all', async () => {
    const before = await site.sql('SELECT * FROM note ORDER BY id');
    const { changeId } = succeeded(await view('box').remove(1));
    await site.sql('INSERT INTO note (id) VALUES (1200)');
    expect((await site.admin.undo(changeId)).status).toBe(409);
    await site.sql('DELETE FROM note');
    succeeded(await site.admin.undo(changeId));
    expect(await site.sql('SELECT * FROM note ORDER BY id')).toEqual(before);
  });

  it('have their problems found across batches, and are placed in turn', async () => {
    const file = ['code,size', ...numbers(120).map((number) => `c${number},${number}`)];
    const faulty = [...file.slice(0, 80), 'c3,', 'c70,', 'other,75', ...file.slice(80)].join('\n');
    expect(succeeded(await view('step').import(faulty, { match: 'code', dryRun: true })).problems).toEqual([
      { row: 81, message: 'Row 5 is about the same record.' },
      { row: 82, message: 'Row 72 is about the same record.' },
      { row: 83, column: 'size', message: 'Another record already has this value.' },
    ]);
    succeeded(await view('step').import(file.join('\n'), { match: 'code' }));
    expect(await view('step').values('ordering')).toEqual(numbers(120).map((number) => number + 1));
  });

  it("take a merged cell's value in each row that it spans", async () => {
    const book = new ExcelJS.Workbook();
    const sheet = book.addWorksheet();
    sheet.addRows([['id', 'words'], [9001, 'both'], [9002], [9003]]);
    sheet.mergeCells('B2:B3');
    succeeded(await view('note').import(Buffer.from(await book.xlsx.writeBuffer())));
    expect(await view('note').values('words', { filter: { id: { type: 'range', from: 9001 } } })).toEqual([
      'both',
      'both',
      null,
    ]);
  });
});
