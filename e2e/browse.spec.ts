import { CITIES, citiesWhere } from './support/cities.ts';
import { expect, test } from './support/test.ts';

test.beforeEach(({ panel, demo }) => panel.open(demo, '/com_travel/Cities'));

test('a range filter takes one bound or two, and only numbers', async ({ panel, demo }) => {
  await panel.addFilter('Population');
  await panel.setBounds('many', '');
  await expect(panel.field('From')).toHaveAccessibleDescription('Enter a number.');
  await panel.setBounds('1000000', '2000000');
  await panel.expectTotal(citiesWhere(demo, 'population BETWEEN 1000000 AND 2000000'));

  await panel.button('Population: 1,000,000 to 2,000,000').click();
  await panel.setBounds('', '5000');
  await panel.expectTotal(citiesWhere(demo, 'population <= 5000'));

  await panel.button('Remove the Population filter').click();
  await panel.expectTotal(citiesWhere(demo, 'true'));
});

test('a period filter takes a preset, no date, or a span', async ({ page, panel, demo }) => {
  const chip = panel.chips.getByRole('button', { name: /^Reviewed/ });
  await panel.addFilter('Reviewed');
  await panel.confirm('Last year');
  await panel.expectTotal(citiesWhere(demo, `strftime('%Y', reviewed_on) = strftime('%Y', 'now', '-1 year')`));

  await chip.click();
  await panel.confirm('No date');
  await panel.expectTotal(citiesWhere(demo, 'reviewed_on IS NULL'));

  await chip.click();
  await panel.chooseMode('Span');
  await page.getByLabel('Amount').fill('5');
  await page.getByLabel('Unit').selectOption('years');
  await panel.confirm('Apply');
  await expect(chip).toHaveText('Reviewed: last 5 years');
  await panel.expectTotal(citiesWhere(demo, 'reviewed_on IS NOT NULL'));
});

test('a multi filter keeps the ticked values, or all but them', async ({ panel, demo }) => {
  await panel.addFilter('Country');
  await panel.tickChoices('Portugal', 'Spain');
  await panel.expectTotal(citiesWhere(demo, `country.name IN ('Portugal', 'Spain')`));
  await panel.chooseMode('Is not');
  await panel.expectTotal(citiesWhere(demo, `country.name NOT IN ('Portugal', 'Spain')`));
  await panel.closeFilter();
  await expect(panel.button('Country: not Portugal, Spain')).toBeFocused();
});

test('a pivot filter matches any, all or none of the related records', async ({ panel, demo }) => {
  const visitors = `travel_visits JOIN travel_travellers USING (travel_traveller_id)`;
  const fullName = `first_name || ' ' || last_name`;
  const names = demo.sql(`SELECT ${fullName} FROM ${visitors} WHERE travel_city_id = 1 LIMIT 2`).flat().map(String);
  const visits = `(SELECT count(*) FROM ${visitors} WHERE travel_city_id = city.travel_city_id
    AND ${fullName} IN ('${names.join(`', '`)}'))`;

  await panel.addFilter('Visited by');
  await panel.tickChoices(...names);
  await panel.expectTotal(citiesWhere(demo, `${visits} > 0`));
  await panel.chooseMode('All of');
  await panel.expectTotal(citiesWhere(demo, `${visits} = 2`));
  await panel.chooseMode('None of');
  await panel.expectTotal(citiesWhere(demo, `${visits} = 0`));
});

test('groups are counted over all pages', async ({ page, panel, demo }) => {
  const heading = `Africa ${citiesWhere(demo, `continent.name = 'Africa'`)} cities`;
  await panel.groupBy('Continent');
  await expect(panel.groupHeadings).toHaveText([heading]);
  await panel.button('Next page').click();
  await expect(page.getByText(/^26–50 of/)).toBeVisible();
  await expect(panel.groupHeadings).toHaveText([heading]);
  await expect(panel.rows).toHaveCount(25);
});

test('a screen that is being left is marked busy until the next one is drawn', async ({ page, panel }) => {
  await expect(panel.rows).toHaveCount(25);
  await page.route(
    /Countries\/meta/,
    async (route) => {
      await expect(page.getByRole('main')).toHaveAttribute('aria-busy', 'true');
      await route.continue();
    },
    { times: 1 },
  );
  await page.getByRole('link', { name: 'Countries', exact: true }).click();
  await panel.press('New');
  await expect(panel.title).toHaveText('New country');
});

test('a view that opens grouped can be ungrouped', async ({ page, panel }) => {
  await panel.goToView('Countries');
  await expect(panel.groupHeadings.first()).toContainText('Africa');
  await panel.groupBy('No grouping');
  await page.reload();
  await expect(panel.rows.first()).toContainText('Afghanistan');
  await expect(panel.groupHeadings).toHaveCount(0);
});

test('reload, Back and a pasted link all show the same grid', async ({ page, context, panel, demo }) => {
  await panel.search('san');
  await panel.addFilter('Continent');
  await panel.tickChoices('South America', 'North America');
  await panel.closeFilter();
  await panel.button('City').click();
  await page.getByLabel('Rows per page').selectOption('10');
  await panel.button('Page 2').click();
  const [eleventh] = demo
    .sql(
      `SELECT city.name FROM ${CITIES} WHERE continent.name LIKE '% America'
       AND (city.name LIKE '%san%' OR country.name LIKE '%san%') ORDER BY city.name LIMIT 1 OFFSET 10`,
    )
    .flat();
  await expect(panel.rows.first()).toContainText(String(eleventh));
  await panel.settled();
  const rows = await panel.rows.allTextContents();

  await page.reload();
  await expect(panel.rows).toHaveText(rows);
  await expect(panel.button('Continent: South America, North America')).toBeVisible();

  await panel.button('Clear all').click();
  await expect(page.getByRole('searchbox')).toHaveValue('');
  await page.goBack();
  await expect(panel.rows).toHaveText(rows);
  await expect(page.getByRole('searchbox')).toHaveValue('san');

  const otherTab = await context.newPage();
  await otherTab.goto(page.url());
  await expect(otherTab.getByRole('row').filter({ has: otherTab.getByRole('cell') })).toHaveText(rows);
});

test('a mangled link still opens, or says what is wrong with it', async ({ page, panel, demo, expectRefusals }) => {
  expectRefusals(400);
  await page.goto(`${demo.url}/com_travel/Cities?sort=nothing&group=nothing&f.population={&size=-1&page=99999`);
  await expect(panel.button('Next page')).toBeDisabled();
  await expect(panel.rows.first()).toBeVisible();

  await page.goto(`${demo.url}/com_travel/Cities?f.population={"from":"many"}`);
  await panel.expectMessage(/population/);
  await panel.button('Clear filters').click();
  await expect(panel.rows).toHaveCount(25);
});

test('a search that finds nothing offers a way back', async ({ page, panel }) => {
  await page.getByRole('searchbox').pressSequentially('atlantis zzz');
  await expect(page.getByText('No cities match')).toBeVisible();
  await panel.button('Clear filters').click();
  await expect(panel.rows).toHaveCount(25);
});

test('a related record opens from its cell', async ({ page, panel }) => {
  await panel.search('lisbon');
  await panel.row('Lisbon').getByRole('link', { name: 'Portugal' }).click();
  await expect(panel.title).toHaveText('Portugal');
  await expect(page.getByRole('definition').filter({ hasText: '+351' })).toBeVisible();
  await panel.press('Edit');
  await expect(panel.field('Continent')).toHaveValue('Europe');
});

test('selected records are copied, change state, and are deleted', async ({ panel, demo }) => {
  demo.sql(`INSERT INTO travel_cities (travel_country_id, name, population) VALUES (1, 'Zenobia', 7)`);
  const states = () => demo.sql(`SELECT enabled FROM travel_cities WHERE name LIKE 'Zenobia%'`).flat();
  await panel.search('zenobia');
  await expect(panel.button('Unpublish')).toBeDisabled();

  for (const { button, message, state } of [
    { button: 'Unpublish', message: '1 city unpublished.', state: 0 },
    { button: 'Publish', message: '1 city published.', state: 1 },
  ]) {
    await panel.tickRow('Zenobia');
    await panel.press(button);
    await panel.expectMessage(message);
    expect(states()).toEqual([state]);
  }

  await panel.tickRow('Zenobia');
  await panel.press('Copy');
  await expect(panel.rows).toHaveCount(2);

  await panel.field('Select this page').check();
  await panel.press('Delete');
  await expect(panel.dialog).toContainText('Delete 2 cities?');
  await panel.confirm('Cancel');
  expect(states()).toHaveLength(2);
  await panel.press('Delete');
  await panel.confirm('Delete');
  await panel.expectTotal(0);
  expect(states()).toEqual([]);
});

test('Escape closes a filter that has lost the focus', async ({ panel }) => {
  await panel.addFilter('Continent');
  await panel.tickChoices('Europe');
  await expect(panel.button('Continent: Europe')).toBeVisible();
  await panel.dialog.getByRole('checkbox', { name: 'Europe' }).blur();
  await panel.closeFilter();
  await expect(panel.button('Continent: Europe')).toBeFocused();
});
