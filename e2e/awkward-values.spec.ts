import { startSite, type TestSite } from 'backdesk/testing';
import { expect, test } from './support/test.ts';

const script = `
  CREATE TABLE parts (code VARCHAR(20) PRIMARY KEY, name VARCHAR(40));
  INSERT INTO parts VALUES ('m4/20 #b?', 'bolt'), ('0042', 'nut'), ('42', 'rivet'), ('constructor', 'washer');
  CREATE TABLE bins (id INTEGER PRIMARY KEY, name VARCHAR(40), part_id VARCHAR(20) REFERENCES parts (code));
  INSERT INTO bins VALUES (1, 'top', '42');

  CREATE TABLE tiers (tier_no INT PRIMARY KEY, name VARCHAR(40), open BOOLEAN NOT NULL);
  INSERT INTO tiers VALUES (0, 'ground', 0), (1, 'first', 1);

  CREATE TABLE parcels (id BIGINT PRIMARY KEY, name VARCHAR(40), weight BIGINT);
  INSERT INTO parcels VALUES (9007199254740992, 'even', 1), (9007199254740993, 'odd', 9007199254740995);

  CREATE TABLE events (id INTEGER PRIMARY KEY, name VARCHAR(40), due DATE, starts DATETIME);
  INSERT INTO events VALUES (1, 'launch', '2031-03-01', '2031-07-04 09:30:00'),
    (2, 'late', NULL, '2031-04-30 23:59:59.5'), (3, 'early', NULL, '2031-05-01 00:00:00');

  CREATE TABLE members (id INTEGER PRIMARY KEY, name VARCHAR(40), nick VARCHAR(20) UNIQUE, bio TEXT NOT NULL,
    age INT, memo VARCHAR(80), "rev.no" INT);
  INSERT INTO members VALUES (1, 'Ann', 'an', 'Sails.', 30, NULL, 1), (2, 'Bo', NULL, '', NULL, 'one' || char(13, 10) || 'two ', 1);
`;

let site: TestSite;
test.beforeAll(async () => {
  site = await startSite({ sql: script });
});
test.afterAll(() => site.stop());

test('a text key survives the URL, the picker and the selection', async ({ page, panel }) => {
  await panel.open(site, '/com_db/parts');
  await expect(panel.row('washer').getByRole('checkbox')).not.toBeChecked();
  for (const name of ['bolt', 'nut']) {
    await panel.openRow(name);
    await page.reload();
    await panel.field('Name').fill(`big ${name}`);
    await panel.save();
  }

  await panel.goToView('Bins');
  await panel.openRow('top');
  await expect(panel.field('Part')).toHaveValue('rivet');
  await panel.pick('Part', 'big nut');
  await panel.save();
  expect(site.value('SELECT part_id FROM bins')).toBe('0042');

  await panel.goToView('Parts');
  await panel.tickRow('big bolt');
  await panel.press('Delete');
  await panel.confirm('Delete');
  await panel.expectTotal(3);
  expect(site.sql('SELECT * FROM parts ORDER BY code')).toEqual([
    ['0042', 'big nut'],
    ['42', 'rivet'],
    ['constructor', 'washer'],
  ]);
});

test('zero is a key and false is a value', async ({ panel }) => {
  await panel.open(site, '/com_db/tiers');
  await panel.addFilter('Open');
  await panel.tickChoices('No');
  await panel.closeFilter();
  await panel.expectTotal(1);
  await panel.openRow('ground');
  await panel.field('Name').fill('lobby');
  await panel.save();
  expect(site.sql('SELECT * FROM tiers WHERE tier_no = 0')).toEqual([[0, 'lobby', 0]]);
});

test('a 64-bit integer keeps every digit', async ({ panel }) => {
  await panel.open(site, '/com_db/parcels');
  await expect(panel.row('odd')).toContainText('9,007,199,254,740,995');
  await panel.openRow('odd');
  await panel.field('Weight').fill('9007199254740997');
  await panel.save();
  expect(site.sql('SELECT CAST(weight AS TEXT) FROM parcels ORDER BY id')).toEqual([['1'], ['9007199254740997']]);

  await panel.addFilter('Weight');
  await panel.setBounds('9007199254740997', '9007199254740997');
  await panel.expectTotal(1);
});

for (const [timezoneId, time] of [
  ['Pacific/Honolulu', '09:45'],
  ['Pacific/Tongatapu', '10:15'],
]) {
  test.describe(`in ${timezoneId}`, () => {
    test.use({ timezoneId });

    test('zoneless dates and times are never shifted', async ({ panel }) => {
      await panel.open(site, '/com_db/events');
      await expect(panel.row('launch')).toContainText('1 Mar 2031');
      await panel.openRow('launch');
      await expect(panel.field('Due')).toHaveValue('2031-03-01');
      await panel.field('Starts').fill(`2031-07-04T${time}`);
      await panel.save();
      await expect(panel.row('launch')).toContainText(`4 Jul 2031, ${time}`);
      expect(site.sql('SELECT due, starts FROM events WHERE id = 1')).toEqual([
        ['2031-03-01', `2031-07-04 ${time}:00`],
      ]);
    });
  });
}

test('a period between two dates covers all of its last day', async ({ panel }) => {
  await panel.open(site, '/com_db/events');
  await panel.addFilter('Starts');
  await panel.chooseMode('Dates');
  await panel.setBounds('2031-04-01', '2031-04-30');
  await expect(panel.rows).toHaveText([/late/]);
});

test('a half-typed date stops the save', async ({ panel }) => {
  await panel.open(site, '/com_db/events/edit?id=3');
  await panel.field('Due').pressSequentially('03');
  await panel.press('Save');
  await expect(panel.field('Due')).toHaveAccessibleDescription('Complete this field, or clear it.');
});

test('an emptied field becomes NULL where it may, and empty text where not', async ({ panel }) => {
  await panel.open(site, '/com_db/members/edit?id=1');
  for (const label of ['Nick', 'Bio', 'Age']) await panel.field(label).clear();
  await panel.save();
  expect(site.sql('SELECT nick, bio, age FROM members WHERE id = 1')).toEqual([[null, '', null]]);
});

test('an update names only what changed, whatever it is called', async ({ page, panel }) => {
  await panel.open(site, '/com_db/members/edit?id=2');
  await page.getByLabel(/^Rev.no/i).fill('2');
  const update = page.waitForRequest((request) => request.method() === 'PATCH');
  await panel.save();
  expect(Object.values((await update).postDataJSON())).toEqual([2]);
  expect(site.sql('SELECT memo, "rev.no" FROM members WHERE id = 2')).toEqual([['one\r\ntwo ', 2]]);
});
