import { CITIES, citiesWhere, figure } from './support/cities.ts';
import { expect, test } from './support/test.ts';

test('any column filters, with counts, and conditions nest', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Cities');
  await panel.addFilter('Fields of Country', 'Currency');
  await panel.tickChoices('EUR');
  await panel.closeFilter();
  await panel.addFilter('Continent');
  const count = citiesWhere(demo, `currency = 'EUR' AND continent.name = 'Europe'`);
  await expect(page.getByRole('checkbox', { name: 'Europe' })).toHaveAccessibleDescription(figure(count));
  await expect(page.getByRole('checkbox', { name: 'Oceania' })).toHaveAccessibleDescription('0');
  await panel.closeFilter();

  await panel.addFilter('And / or conditions');
  await panel.button('Condition').click();
  await panel.choose('Population');
  await panel.setBounds('2000000', '');
  await panel.button('Group').click();
  const inner = page.getByRole('group', { name: 'Group 2' }).getByRole('button', { name: 'Condition' });
  await inner.click();
  await panel.choose('Latitude');
  await panel.setBounds('50', '');
  await inner.click();
  await panel.choose('City');
  await panel.chooseMode('Text');
  await panel.field('Test').selectOption('starts with');
  await page.getByRole('textbox', { name: 'Text' }).fill('ha');
  await panel.confirm('Apply');
  const matches = citiesWhere(
    demo,
    `currency = 'EUR' AND (population >= 2000000 OR (latitude >= 50 AND city.name LIKE 'ha%'))`,
  );
  await panel.expectTotal(matches);
  await page.reload();
  await panel.expectTotal(matches);
});

test('three groupings have totals over all matches, and fold out of the pages', async ({ page, panel, demo }) => {
  const visits = (condition: string) =>
    demo
      .sql(
        `SELECT count(*), sum(nights) FROM travel_visits JOIN ${CITIES.replace(' city ', ' city USING (travel_city_id) ')} WHERE ${condition}`,
      )
      .flat()
      .map(figure);
  const heading = (name: string) =>
    page
      .getByRole('row')
      .filter({ has: page.getByRole('rowheader', { name }) })
      .first();
  const expectFigures = (name: string, [count, nights]: string[]) =>
    expect(heading(name)).toContainText(new RegExp(`${count} visits? Sum ${nights} `));
  await panel.open(demo, '/com_travel/Visits');
  for (const label of ['Continent', 'Country', 'Purpose']) await panel.groupBy(label);
  await expectFigures('Africa', visits(`continent.name = 'Africa'`));
  await expectFigures('Algeria', visits(`country.name = 'Algeria'`));
  await expectFigures('Business', visits(`country.name = 'Algeria' AND purpose = 'business'`));
  await expect(heading('All matches')).toContainText(`Sum ${visits('true')[1]}`);

  await heading('Africa').getByRole('button').click();
  await expect(heading('Asia')).toBeVisible();
  await expect(heading('Algeria')).toBeHidden();
  await panel.groupBy('Collapse all');
  await expect(panel.rows).toHaveCount(0);
  await expectFigures('Oceania', visits(`continent.name = 'Oceania'`));
  await panel.columnOption('Nights', 'Greatest');
  await expect(heading('All matches')).toContainText(
    `Greatest ${figure(demo.value('SELECT max(nights) FROM travel_visits'))}`,
  );
});

test('columns are chosen, sorted, moved, sized and pinned, and the grid is remembered', async ({
  page,
  panel,
  demo,
}) => {
  const headings = () =>
    page.getByRole('columnheader').evaluateAll((all) => all.slice(1).map((each) => each.ariaLabel));
  const heading = (name: string) => page.getByRole('columnheader', { name, exact: true });
  await panel.open(demo, '/com_travel/Cities');
  await panel.button('Continent').click();
  await panel.button('City').click({ modifiers: ['Shift'] });
  await panel.columnOption('City', 'Then sort descending');
  await expect(panel.rows.first()).toContainText(
    String(demo.value(`SELECT city.name FROM ${CITIES} ORDER BY continent.name, city.name DESC`)),
  );

  await panel.button('Columns').click();
  await page.getByRole('checkbox', { name: 'Visited by' }).click();
  await page.getByRole('checkbox', { name: 'Latitude' }).click();
  await panel.button('Move Latitude earlier').click();
  await panel.button('Related column').click();
  await panel.choose('Fields of Country', 'Calling code');
  await panel.chooseMode('Compact');
  await page.keyboard.press('Escape');
  await heading('Population').getByText('Population').dragTo(heading('Country'));
  await panel.columnOption('Continent', 'Pin');
  const expected = [
    'Continent',
    'City',
    'Population',
    'Country',
    'Rating',
    'Latitude',
    'Status',
    'Country calling code',
  ];
  await expect.poll(headings).toEqual(expected);

  const before = (await heading('City').boundingBox())?.width ?? 0;
  await page.getByTitle('Resize City').hover();
  await page.mouse.down();
  await page.mouse.move(((await heading('City').boundingBox())?.x ?? 0) + before + 500, 200);
  await page.mouse.up();
  await expect(page).toHaveURL(/width=name/);

  await panel.goToView('Countries');
  await panel.goToView('Cities');
  await expect.poll(headings).toEqual(expected);
  await expect(panel.rows.first()).toContainText('+');
  expect((await heading('City').boundingBox())?.width).toBeGreaterThan(before + 480);
  expect((await panel.rows.first().boundingBox())?.height).toBeLessThan(32);
  await panel.rows.last().getByRole('cell').last().scrollIntoViewIfNeeded();
  await expect(heading('Continent')).toBeInViewport({ ratio: 0.99 });
  await expect(heading('Country calling code')).toBeInViewport();
});

test('a chart is saved, shared and pinned to the home page', async ({ page, panel, demo }) => {
  const point = (name: string) =>
    page
      .getByRole('row')
      .filter({ has: page.getByRole('rowheader', { name, exact: true }) })
      .getByRole('cell');
  await panel.open(demo, '/com_travel/Visits?f.purpose={"value":["study"]}');
  await panel.button('Chart').click();
  await page.getByRole('button', { name: /^By:/ }).click();
  await panel.choose('Date');
  await panel.field('Unit of time').selectOption('By year');
  await panel.field('Measure').selectOption('Sum: Nights');
  const year = String(new Date().getFullYear());
  const nights = figure(
    demo.value(`SELECT sum(nights) FROM travel_visits WHERE purpose = 'study' AND visited_on LIKE '${year}%'`),
  );
  await expect(point(year)).toHaveText(nights);
  await expect(page.locator('.recharts-area-curve')).toBeVisible();

  await panel.button('Saved views').click();
  await panel.choose('Save this view…');
  await panel.field('Name').fill('Study nights');
  await page.getByRole('switch', { name: 'Share with everybody' }).check();
  await page.getByRole('switch', { name: 'Pin to my home page' }).check();
  await panel.confirm('Save');
  await expect(panel.button('View: Study nights')).toBeVisible();
  await panel.goToView('Home');
  await expect(page.getByRole('region', { name: 'Study nights' }).locator(point(year))).toHaveText(nights);
  await expect(point('Asia')).toHaveText(figure(citiesWhere(demo, `continent.name = 'Asia'`)));
  await expect(page.getByRole('region', { name: 'Largest capitals' })).toContainText('Beijing');
  await expect(
    page.getByRole('link', { name: `Countries ${figure(demo.value('SELECT count(*) FROM travel_countries'))}` }),
  ).toBeVisible();

  await panel.open(demo, '/com_travel/Visits', 'editor');
  await panel.button('Saved views').click();
  await panel.choose('Study nights');
  await expect(point(year)).toHaveText(nights);
  await panel.button('View: Study nights').click();
  await expect(page.getByRole('menuitem', { name: 'Take off my home page' })).toBeVisible();
  await expect(page.getByRole('menuitem', { name: 'Delete this view…' })).toBeHidden();
});

test('cells and all matches are edited in place, and undone', async ({ page, panel, demo }) => {
  const stored = () => demo.sql(`SELECT DISTINCT website FROM ${CITIES} WHERE country.name = 'Peru'`).flat();
  await panel.open(demo, '/com_travel/Cities?q=peru&size=10');
  await panel.editCell('Lima', 'Population');
  await panel.field('Population').fill('-1');
  await page.keyboard.press('Enter');
  await expect(panel.field('Population')).toHaveAccessibleDescription('Enter 0 or more.');
  await panel.field('Population').fill('9000001');
  await page.keyboard.press('Enter');
  await expect(panel.row('Lima').getByRole('cell', { name: '9,000,001' })).toBeFocused();

  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('F2');
  await expect(panel.field('Population')).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(panel.rows.nth(1).getByRole('cell').nth(4)).toBeFocused();
  await page.keyboard.press('Space');
  const count = citiesWhere(demo, `country.name = 'Peru' OR city.name LIKE '%peru%'`);
  await panel.button(`Select all ${count} matches`).click();
  await panel.press('Edit');
  await expect(panel.dialog).toContainText(`Edit ${count} cities`);
  await panel.pick('Fields to change', 'Website');
  await panel.field('Website').fill('https://example.org/peru');
  await panel.confirm('Save');
  await panel.expectMessage(`${count} cities saved.`);
  expect(stored()).toEqual(['https://example.org/peru']);
  await panel.button('Undo').click();
  await panel.expectMessage('Undone.');
  expect(stored()).toEqual([null]);
  await panel.goToView('Home');
  await expect(page.getByRole('region', { name: 'Recent changes' })).toContainText('Cities');
});

test('rows are dragged or stepped into order, trashed and restored', async ({ page, panel, demo }) => {
  const order = () =>
    demo.sql('SELECT travel_tip_id FROM travel_tips WHERE travel_tip_id <= 4 ORDER BY ordering').flat();
  const [first, third] = ['Ride the tram before breakfast', 'Book the ferry a day ahead'];
  await panel.open(demo, '/com_travel/Tips?col=title&col=enabled&sort=title.asc');
  await panel.button('Reorder').click();
  await expect(panel.rows.first()).toContainText(first);
  await page.getByTitle(`Drag ${first}`).dragTo(panel.row(third), { targetPosition: { x: 200, y: 32 } });
  await expect.poll(order).toEqual([2, 3, 1, 4]);
  await expect(panel.rows.nth(2)).toContainText(first);
  await panel.button(`Move ${first}`).press('Enter');
  await page.getByRole('menuitem', { name: 'Move up' }).press('Enter');
  await expect.poll(order).toEqual([2, 1, 3, 4]);

  await panel.tickRow(third);
  await panel.press('Trash');
  await expect(panel.row(third)).toBeHidden();
  await panel.button('Show the trash').click();
  await panel.expectTotal(1);
  await panel.settled();
  await panel.tickRow(third);
  await panel.press('Restore');
  await expect(page.getByText('The trash is empty')).toBeVisible();
});

test('the next page is fetched ahead by its cursor, and a long page draws only what is in view', async ({
  page,
  panel,
  demo,
}) => {
  const names = demo
    .sql('SELECT name FROM travel_cities WHERE enabled <> -2 ORDER BY population DESC, travel_city_id')
    .flat()
    .map(String);
  const ahead = page.waitForRequest((request) => decodeURIComponent(request.url()).includes('"after"'));
  await panel.open(demo, '/com_travel/Cities?size=1000');
  await ahead;
  await expect(panel.rows.first()).toContainText(names[0] ?? '');
  expect(await panel.rows.count()).toBeLessThan(60);
  await panel.rows.first().hover();
  await page.mouse.wheel(0, 100_000);
  await expect(panel.rows.last()).toContainText(names[999] ?? '');
  await panel.button('Next page').click();
  await expect(panel.rows.first()).toContainText(names[1000] ?? '');
  await panel.button('Page 5').click();
  await expect(panel.rows.first()).toContainText(names[4000] ?? '');
});
