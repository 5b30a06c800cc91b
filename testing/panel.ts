import { expect, type Cookie, type Locator, type Page } from '@playwright/test';
import type { TestSite } from './site.ts';

/** By site and user. Checking a password is slow on purpose, so a worker's tests share a sign-in while it lasts. */
const signIns = new Map<string, Cookie[]>();

/** The admin panel as its user finds things in it: by role and label. */
export class Panel {
  readonly page: Page;
  readonly toolbar: Locator;
  readonly dialog: Locator;
  readonly title: Locator;
  readonly total: Locator;
  /** Records only: neither the column headings nor those of groups. */
  readonly rows: Locator;
  readonly groupHeadings: Locator;
  readonly chips: Locator;

  constructor(page: Page) {
    this.page = page;
    this.toolbar = this.#staying(page.getByRole('group', { name: 'Toolbar' }));
    this.dialog = page.getByRole('dialog');
    this.title = page.getByRole('heading', { level: 1 });
    this.total = this.#staying(page.getByRole('status', { name: 'Total' }));
    this.rows = page.getByRole('row').filter({ has: page.getByRole('cell'), hasNot: page.getByRole('rowheader') });
    this.groupHeadings = page.locator('tbody').getByRole('rowheader');
    this.chips = page.getByRole('group', { name: 'Filters' });
  }

  /** Signs in without the form, and opens `path`. */
  async open(site: Pick<TestSite, 'url' | 'password'>, path: string, username = 'admin'): Promise<void> {
    // The page that is open would notice a change of user, and reload.
    if (this.page.url() !== 'about:blank') await this.page.goto('about:blank');
    const [context, session] = [this.page.context(), `${site.url}/api/session`];
    const key = JSON.stringify([site.url, site.password, username]);
    await context.addCookies(signIns.get(key) ?? []);
    const present = signIns.has(key) ? await (await context.request.get(session)).json() : undefined;
    if (present?.user?.username !== username || present.previewedBy) {
      await expect(await context.request.post(session, { data: { username, password: site.password } })).toBeOK();
      signIns.set(key, await context.cookies(session));
    }
    await this.page.goto(site.url + path);
  }

  async signIn(username: string, password: string): Promise<void> {
    await this.field('Username').fill(username);
    await this.field('Password').fill(password);
    await this.button('Sign in').click();
  }

  async signOut(): Promise<void> {
    await this.page.getByRole('button', { name: 'Account' }).click();
    await this.page.getByRole('menuitem', { name: 'Sign out' }).click();
    await expect(this.title).toHaveText(/^Sign in/);
  }

  button(name: string): Locator {
    return this.#staying(this.page.getByRole('button', { name, exact: true }));
  }

  /** The input with that label, whether or not it is marked as required. */
  field(label: string): Locator {
    const name = new RegExp(`^${label.replace(/[^\w ]/g, '\\$&')}( \\*)?$`, 'i');
    return this.#staying(this.page.getByLabel(name).and(this.page.locator('input, textarea, select, [role=textbox]')));
  }

  async goToView(name: string): Promise<void> {
    await this.page.getByRole('navigation', { name: 'Views' }).getByRole('link', { name, exact: true }).click();
    await expect(this.title).toHaveText(name);
  }

  async press(label: string): Promise<void> {
    await this.toolbar.getByRole('button', { name: label, exact: true }).click();
  }

  async confirm(label: string): Promise<void> {
    await this.dialog.getByRole('button', { name: label, exact: true }).click();
  }

  /** Saves, and waits for the grid. */
  async save(): Promise<void> {
    await this.press('Save');
    await expect(this.page.getByRole('form')).toBeHidden();
    await expect(this.page.getByRole('table')).toBeVisible();
  }

  async search(text: string): Promise<void> {
    await this.page.getByRole('searchbox').fill(text);
    await this.page.getByRole('searchbox').press('Enter');
    await expect(this.page).toHaveURL((url) => (url.searchParams.get('q') ?? '') === text);
    await this.settled();
  }

  async settled(): Promise<void> {
    await expect(this.page.locator(':is(main, table)[aria-busy="true"]')).toHaveCount(0);
  }

  /** Chooses in the open menu. Several labels lead on through its lists: "Fields of Country", then "Currency". */
  async choose(...labels: (string | RegExp)[]): Promise<void> {
    for (const name of labels) await this.page.getByRole('menuitem', { name, exact: true }).click();
  }

  async addFilter(...labels: (string | RegExp)[]): Promise<void> {
    await this.button('Add filter').click();
    await this.choose(...labels);
  }

  async setBounds(from: string, to: string): Promise<void> {
    await this.field('From').fill(from);
    await this.field('To').fill(to);
    await this.confirm('Apply');
  }

  /** Ticks choices in the open filter, searching for each where there is a search box. */
  async tickChoices(...labels: string[]): Promise<void> {
    await expect(this.dialog.getByRole('checkbox').first()).toBeVisible();
    const search = this.field('Search choices');
    for (const label of labels) {
      if (await search.isVisible()) await search.fill(label);
      await this.dialog.getByRole('checkbox', { name: label, exact: true }).check();
    }
  }

  /** Chooses among the open filter's ways to match, such as "All of". */
  async chooseMode(label: string): Promise<void> {
    await this.dialog.getByRole('radiogroup').getByText(label, { exact: true }).click();
  }

  async closeFilter(): Promise<void> {
    await this.page.keyboard.press('Escape');
    await expect(this.dialog).toBeHidden();
  }

  /** Adds a level of grouping, or takes it away again. */
  async groupBy(...labels: (string | RegExp)[]): Promise<void> {
    await this.page.getByRole('button', { name: 'Group by' }).click();
    await this.choose(...labels);
  }

  /** Chooses in a column's own menu: "Sort descending", "Sum", "Pin". */
  async columnOption(column: string, label: string): Promise<void> {
    await this.button(`Options of the column ${column}`).click();
    await this.choose(label);
  }

  row(text: string): Locator {
    return this.rows.filter({ has: this.page.getByRole('cell', { name: text, exact: true }) });
  }

  async tickRow(text: string): Promise<void> {
    await this.row(text).getByRole('checkbox').check();
  }

  async openRow(text: string): Promise<void> {
    await this.row(text).getByRole('link').first().click();
    await expect(this.page.getByRole('form')).toBeVisible();
  }

  /** Opens the editor of one cell of the row that has this text. */
  async editCell(text: string, column: string): Promise<void> {
    const pencil = this.page.getByTitle(`Edit ${column}`, { exact: true });
    await this.row(text).getByRole('cell').filter({ has: pencil }).hover();
    await this.row(text).locator(pencil).click();
  }

  /** Chooses in a form's relation picker. */
  async pick(label: string, option: string): Promise<void> {
    await this.field(label).fill(option);
    await this.page.getByRole('option', { name: option, exact: true }).click();
  }

  async expectTotal(count: unknown): Promise<void> {
    await expect(this.total).toHaveText(new RegExp(`^${String(count).replace(/\B(?=(\d{3})+$)/g, '\\D?')} `));
  }

  async expectMessage(text: string | RegExp): Promise<void> {
    await expect(
      this.page.getByRole('status').or(this.page.getByRole('alert')).filter({ hasText: text }),
    ).toBeVisible();
  }

  /** A screen that is being left may have the same buttons and fields as the next. */
  #staying(locator: Locator): Locator {
    return locator.and(this.page.locator(':not(main[aria-busy="true"] *)'));
  }
}
