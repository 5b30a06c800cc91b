import { expect, test } from './support/test.ts';

test('a city is edited, refused while wrong, then saved', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Cities?q=porto+portugal');
  await panel.openRow('Porto');
  await expect(panel.title).toHaveText('Porto');
  await panel.field('Name').clear();
  await panel.field('Population').fill('-5');
  await panel.press('Save');
  await expect(panel.field('Name')).toHaveAccessibleDescription('This field is required.');
  await expect(panel.field('Name')).toBeFocused();
  await expect(panel.field('Population')).toHaveAccessibleDescription('Enter 0 or more.');

  await panel.field('Name').fill('Porto');
  await panel.field('Population').fill('231800');
  await panel.save();
  await expect(page.getByRole('searchbox')).toHaveValue('porto portugal');
  await expect(panel.row('Porto')).toContainText('231,800');
  expect(demo.value(`SELECT population FROM travel_cities WHERE name = 'Porto'`)).toBe(231_800);
});

test('Save & New clears the form, Apply stays, and a copy opens', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Cities');
  await panel.press('New');
  await panel.field('Name').fill('Octavia');
  await panel.pick('Country', 'Zimbabwe');
  await panel.field('Population').fill('10');
  await panel.press('Save & New');
  await expect(panel.field('Name')).toHaveValue('');
  await expect(panel.field('Country')).toHaveValue('');

  await panel.field('Name').fill('Ersilia');
  await panel.pick('Country', 'Italy');
  await panel.field('Population').fill('20');
  await panel.press('Apply');
  await expect(panel.title).toHaveText('Ersilia');

  // A second and a third save show that each takes up the version that the last one wrote.
  for (const population of ['21', '22']) {
    await panel.field('Population').fill(population);
    await panel.field('Population').press('Enter');
    await expect(page.getByText('Unsaved changes')).toBeHidden();
  }

  await panel.field('Name').fill('Eutropia');
  await panel.toolbar.getByRole('button', { name: /copy/i }).click();
  await expect(panel.title).toHaveText('Eutropia');
  expect(
    demo.sql(`SELECT city.name, code, population FROM travel_cities city JOIN travel_countries USING (travel_country_id)
      WHERE city.name IN ('Octavia', 'Ersilia', 'Eutropia') ORDER BY travel_city_id`),
  ).toEqual([
    ['Octavia', 'ZW', 10],
    ['Ersilia', 'IT', 22],
    ['Eutropia', 'IT', 22],
  ]);
});

test('unsaved work is not left without a warning', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Cities?q=oslo');
  await panel.openRow('Oslo');
  await panel.press('Cancel');
  await panel.openRow('Oslo');
  await panel.field('Notes').fill('Half a thought');

  await page.goBack();
  await panel.confirm('Keep editing');
  await expect(panel.field('Notes')).toHaveValue('Half a thought');

  const warning = page.waitForEvent('dialog');
  await page.close({ runBeforeUnload: true });
  expect((await warning).type()).toBe('beforeunload');
  await (await warning).dismiss();

  await panel.press('Cancel');
  await panel.confirm('Discard changes');
  await expect(panel.row('Oslo')).toBeVisible();
  expect(demo.value(`SELECT notes FROM travel_cities WHERE name = 'Oslo'`)).toBeNull();
});

test('many-to-many links are added and removed, and the others kept whole', async ({ panel, demo }) => {
  const name = `first_name || ' ' || last_name`;
  const visits = `travel_visits JOIN travel_travellers USING (travel_traveller_id) WHERE travel_city_id = 60`;
  const removed = String(demo.value(`SELECT ${name} FROM ${visits}`));
  const added = String(demo.value(`SELECT ${name} FROM travel_travellers EXCEPT SELECT ${name} FROM ${visits}`));
  const others = `SELECT travel_visits.* FROM ${visits} AND ${name} NOT IN ('${removed}', '${added}')`;
  const before = demo.sql(others);

  await panel.open(demo, '/com_travel/Cities/edit?id=60');
  await panel.button(`Remove ${removed}`).click();
  await panel.pick('Visited by', added);
  await panel.save();
  expect(demo.sql(`SELECT ${name} FROM ${visits} AND ${name} IN ('${removed}', '${added}')`)).toEqual([[added]]);
  expect(demo.sql(others)).toEqual(before);
});

test('a refusal that only the database can give lands at its field', async ({ panel, demo, expectRefusals }) => {
  expectRefusals(409, 422);
  await panel.open(demo, '/com_travel/Travellers/new');
  await panel.field('First name').fill('Marco');
  await panel.field('Last name').fill('Polo');
  await panel.field('Email').fill(String(demo.value('SELECT email FROM travel_travellers')));
  await panel.press('Save');
  await expect(panel.field('Email')).toHaveAttribute('aria-invalid', 'true');

  await panel.field('Email').fill('marco@example.org');
  await panel.save();
  expect(
    demo.sql(`SELECT membership, joined_on = date('now') FROM travel_travellers WHERE last_name = 'Polo'`),
  ).toEqual([['basic', 1]]);
});

test('two saves merge, and a field that both changed is chosen', async ({ page, panel, demo, expectRefusals }) => {
  expectRefusals(409);
  const stored = () => demo.sql(`SELECT population, notes, website FROM travel_cities WHERE name = 'Tallinn'`);
  await panel.open(demo, '/com_travel/Cities?q=tallinn');
  await panel.openRow('Tallinn');
  demo.sql(`UPDATE travel_cities SET population = 111 WHERE name = 'Tallinn'`);
  await panel.field('Notes').fill('Mine');
  await panel.press('Apply');
  await panel.expectMessage("together with someone else's changes");
  await expect(panel.field('Population')).toHaveValue('111');

  demo.sql(`UPDATE travel_cities SET population = 333, notes = 'Theirs' WHERE name = 'Tallinn'`);
  await panel.field('Population').fill('222');
  await panel.field('Notes').fill('Mine again');
  await panel.field('Website').fill('https://example.org');
  await panel.press('Save');
  await panel.confirm('Keep editing');
  await expect(panel.field('Population')).toHaveValue('222');
  expect(stored()).toEqual([[333, 'Theirs', null]]);

  await panel.press('Save');
  await expect(page.getByRole('radio', { name: 'Mine Mine again' })).toBeChecked();
  await page.getByRole('radio', { name: 'Theirs 333' }).check();
  await panel.confirm('Save');
  await expect(panel.row('Tallinn')).toBeVisible();
  expect(stored()).toEqual([[333, 'Mine again', 'https://example.org']]);
});

test('typed work outlasts a network failure, and the first save of a new record', async ({
  page,
  panel,
  demo,
  expectRefusals,
}) => {
  expectRefusals(0);
  await panel.open(demo, '/com_travel/Continents/new');
  await panel.field('Code').fill('MU');
  await panel.field('Name').fill('Mu');
  await page.route('**/items', (route) => route.abort(), { times: 1 });
  await panel.press('Apply');
  await panel.expectMessage('The server cannot be reached');

  await page.route(
    '**/items',
    (route) =>
      panel
        .field('Name')
        .fill('Lemuria')
        .then(() => route.continue()),
    { times: 1 },
  );
  await panel.press('Apply');
  await expect(panel.title).toHaveText('Mu');
  await expect(panel.field('Name')).toHaveValue('Lemuria');
  demo.sql(`DELETE FROM travel_continents WHERE code = 'MU'`);
});

test('coming back to the tab leaves typed text alone', async ({ page, panel, demo }) => {
  await page.clock.install();
  await panel.open(demo, '/com_travel/Cities?q=vilnius');
  await panel.openRow('Vilnius');
  await panel.field('Notes').fill('Still typing');
  demo.sql(`UPDATE travel_cities SET notes = 'From elsewhere' WHERE name = 'Vilnius'`);
  await page.clock.fastForward('30:00');
  const refreshed = page.waitForResponse(/meta\?task=edit/);
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange', { bubbles: true })));
  await (await refreshed).finished();
  await panel.field('Notes').press('End');
  await panel.field('Notes').press('!');
  await expect(panel.field('Notes')).toHaveValue('Still typing!');
});

test('what is typed while a save is under way is kept', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Cities?q=vilnius');
  await panel.openRow('Vilnius');
  await page.route('**/items/*', async (route) => {
    if (route.request().method() === 'PATCH') await panel.field('Notes').fill('Typed meanwhile');
    await route.continue();
  });
  await panel.field('Population').fill('7');
  await panel.press('Apply');
  await panel.expectMessage('City saved.');
  await expect(panel.field('Notes')).toHaveValue('Typed meanwhile');
  await page.unrouteAll();
  await panel.save();
  expect(demo.sql("SELECT population, notes FROM travel_cities WHERE name = 'Vilnius'")).toEqual([
    [7, 'Typed meanwhile'],
  ]);
});
