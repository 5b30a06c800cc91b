import { appScript, corpus } from '../test/support/corpus.ts';
import { expectAccessible } from './support/accessibility.ts';
import { serveMysql, servePostgres, TEST_MYSQL_URL, TEST_POSTGRES_URL } from './support/database-servers.ts';
import { expect, test } from './support/test.ts';

test.skip(!corpus || !TEST_MYSQL_URL || !TEST_POSTGRES_URL, 'It needs the corpus and both database servers.');

test('WordPress: a user is found, and a post is written as WordPress would', async ({ page, panel }) => {
  const site = await serveMysql(
    `${appScript('wordpress')}\nUPDATE wp_options SET option_value = 'Asia/Tokyo' WHERE option_name = 'timezone_string'`,
  );
  try {
    await panel.open(site, '/');
    await page.getByRole('button', { name: 'Go to…' }).click();
    await page.getByLabel('Find a view, record or task').fill('admin');
    await page.getByRole('option', { name: /^admin.* Users$/ }).click();
    await page.getByRole('tab', { name: 'Posts', exact: true }).click();
    await expect(panel.row('Auto Draft')).toBeVisible();

    await panel.goToView('Posts');
    await panel.press('New');
    await panel.field('Title').fill('Café news');
    await panel.pick('Author', 'bob');
    await panel.field('Status').click();
    await page.getByRole('option', { name: 'pending', exact: true }).click();
    await panel.press('Apply');
    await expect(page).toHaveURL(/edit\?id=/);
    await panel.field('Content').fill('<p>Hello</p>');
    await panel.save();
    const row = `concat_ws('|', post_name, post_status, post_author, post_content, post_excerpt, guid like concat('http%/?p=', ID),
      timestampdiff(hour, post_date_gmt, post_date), timestampdiff(hour, post_modified_gmt, post_modified), timestampdiff(minute, post_modified_gmt, utc_timestamp()) < 5)`;
    await expect
      .poll(() => site.value(`SELECT ${row} FROM wp_posts WHERE post_title = 'Café news'`))
      .toBe('cafe-news|pending|2|<p>Hello</p>||1|9|9|1');

    const id = await site.value("SELECT meta_id FROM wp_postmeta WHERE meta_key = '_wp_attachment_metadata'");
    const stored = `SELECT meta_value FROM wp_postmeta WHERE meta_id = ${String(id)}`;
    const before = String(await site.value(stored));
    await page.goto(`${site.url}/com_db/wp_postmeta/edit?id=${String(id)}`);
    await panel.field('width').fill('800');
    await panel.save();
    expect(await site.value(stored)).toBe(before.replace('i:1200', 'i:800'));
    await page.goto('about:blank');
  } finally {
    await site.stop();
  }
});

test('iNaturalist: a user has all that is theirs, and an observation is added and changed', async ({ page, panel }) => {
  test.setTimeout(120_000);
  const site = await servePostgres(appScript('inaturalist'));
  try {
    await panel.open(site, '/');
    const navigation = page.getByRole('navigation', { name: 'Views' });
    await expect(navigation.getByText('Administration')).toBeInViewport();
    await navigation.getByRole('link', { name: 'Taxa', exact: true }).hover();
    await panel.button('Favourite: Taxa').click();
    await expect(navigation.getByRole('group', { name: 'Favourites' }).getByRole('link')).toHaveText(['Taxa']);

    await page.getByRole('button', { name: 'Go to…' }).click();
    await page.getByLabel('Find a view, record or task').fill('gus6@example');
    await page.getByRole('option', { name: /^Gus Okafor.* Users$/ }).click();
    await expect(page.getByRole('tab')).toHaveText([/^Observations8$/, /^Identifications5$/, /^Comments2$/]);
    await expectAccessible(page);
    await page.getByRole('tab', { name: 'Comments' }).click();
    await expect(page.getByRole('link', { name: 'Observation 45' })).toBeVisible();

    await panel.goToView('Observations');
    await panel.press('New');
    await panel.field('User').fill('gus6@');
    await page.getByRole('option', { name: 'Gus Okafor' }).click();
    await panel.pick('Taxon', 'Quercus');
    await panel.field('Species guess').fill('Oak');
    await panel.press('Apply');
    await expect(page).toHaveURL(/edit\?id=/);
    await panel.field('Description').fill('By the gate');
    await panel.save();
    const row = `concat_ws('|', user_id, taxon_id, description, quality_grade, length(uuid), updated_at > created_at, now() at time zone 'UTC' - created_at < '5 min')`;
    await expect
      .poll(() => site.value(`SELECT ${row} FROM observations WHERE id = 301`))
      .toBe('6|3|By the gate|casual|36|t|t');
    await page.goto('about:blank');
  } finally {
    await site.stop();
  }
});
