import { expect, type Locator } from '@playwright/test';
import type { SiteMeta, ViewMeta } from '../../shared/metadata.ts';
import type { Item, ItemReply, SaveReply } from '../../shared/replies.ts';
import { isJsonObject, textOf } from '../../shared/values.ts';
import type { Panel, TestSite } from 'backdesk/testing';

/** A view as the crawl knows it: by its metadata alone. */
export interface CrawledView {
  name: string;
  title: string;
  /** Its path, both under /api and in the panel. */
  path: string;
  browse?: ViewMeta;
  add?: ViewMeta;
}

export function pointsAt({ add }: CrawledView, { name }: CrawledView): boolean {
  return Object.values(add?.uiSchema.fields ?? {}).some(({ source }) => source?.view === name);
}

const pickedWidgets = ['list', 'relation', 'relations', 'commaList'];

const typedSamples = new Map<string | undefined, string>([
  ['email', 'crawl@example.org'],
  ['url', 'https://example.org/'],
  ['date', '2031-03-01'],
  ['time', '09:30'],
  ['datetime', '2031-03-01T09:30'],
  ['instant', '2031-03-01T09:30'],
  ['color', '#336699'],
  ['json', '{}'],
]);

const isNumber = (widget = '') => ['integer', 'decimal', 'float'].includes(widget);
const isText = (widget = '') => ['text', 'textarea', 'html'].includes(widget);

/** Uses any view as an administrator would, with nothing but its metadata to go by. */
export class Crawler {
  readonly #panel: Panel;
  readonly #site: TestSite;

  constructor(panel: Panel, site: TestSite) {
    this.#panel = panel;
    this.#site = site;
  }

  /** Every listed view, each after those whose records its form points at. */
  async views(): Promise<CrawledView[]> {
    const { components = [] } = (await this.#get<SiteMeta>('/meta')) ?? {};
    const listed = components.flatMap((component) =>
      component.views.map(async ({ name, title }): Promise<CrawledView> => {
        const path = `/${component.name}/${name}`;
        const browse = await this.#get<ViewMeta>(`${path}/meta?task=browse`);
        const canAdd = browse?.toolbar.some(({ action }) => action === 'add');
        return { name, title, path, browse, add: canAdd ? await this.#get(`${path}/meta?task=add`) : undefined };
      }),
    );
    const all = await Promise.all(listed);
    const seen = new Set<CrawledView>();
    const afterParents = (view: CrawledView): CrawledView[] => {
      if (seen.has(view)) return [];
      seen.add(view);
      return [...all.filter((other) => pointsAt(view, other)).flatMap(afterParents), view];
    };
    return all.flatMap(afterParents);
  }

  async openGrid({ path }: CrawledView): Promise<void> {
    const { page, total } = this.#panel;
    await page.getByRole('navigation', { name: 'Views' }).locator(`a[href$="${path}"]`).click();
    await expect(page).toHaveURL(this.#site.url + path);
    await expect(total).toHaveText(/^\d/);
  }

  /** Fills what the form requires and one field to know the record by, and gives its id. */
  async create(view: CrawledView, form: ViewMeta): Promise<string> {
    await this.#press(view.browse, 'add');
    const marked = markedField(view, form);
    for (const [name, schema] of Object.entries(form.schema.properties)) {
      const isDue = form.schema.required.includes(name) && (schema.default ?? '') === '';
      if (isDue || name === marked) await this.#fill(form, name, 'crawled');
    }
    const { item } = await this.#save(form, 'POST');
    expect(item?.$id, 'the id of the new record').toEqual(expect.any(String));
    return textOf(item?.$id);
  }

  /** Narrows the grid by the search box if it covers the marked field, and otherwise by a filter. */
  async find(view: CrawledView, form: ViewMeta, id: string): Promise<void> {
    const { page, chips } = this.#panel;
    const marked = markedField(view, form);
    if (marked && view.browse?.searchOn[marked]) {
      await this.#panel.search(textOf((await this.#read(view, id, [marked]))?.[marked]));
    } else {
      const filters = (view.browse?.filters ?? []).filter(({ type }) => type === 'multi');
      const item = await this.#read(
        view,
        id,
        filters.map(({ path }) => path),
      );
      const filter = filters.find(({ path }) => (item?.[path] ?? null) !== null);
      expect(filter, 'a search box or a multi filter to find the record by').toBeDefined();
      const value = item?.[filter?.path ?? ''] ?? null;
      const setting = JSON.stringify({ value: [isJsonObject(value) ? value.$id : value] });
      await page.goto(`${this.#site.url}${view.path}?${new URLSearchParams({ [`f.${filter?.name}`]: setting })}`);
      await expect(chips).toBeVisible();
    }
    await expect(this.#linkTo(view, id)).toBeVisible();
  }

  /** Changes only the letter case of a text, so that the grid still finds the record. */
  async edit(view: CrawledView, form: ViewMeta, id: string): Promise<void> {
    const name = markedField(view, form) ?? '';
    const before = await this.#read(view, id, [name]);
    await this.#linkTo(view, id).click();
    await this.#fill(form, name, 'CRAWLED');
    await this.#save(form, 'PATCH');
    expect((await this.#read(view, id, [name]))?.[name]).not.toEqual(before?.[name]);
  }

  /** `gridUrl` is a grid that shows the record. */
  async remove(view: CrawledView, id: string, gridUrl: string): Promise<void> {
    const panel = this.#panel;
    if (panel.page.url() !== gridUrl) await panel.page.goto(gridUrl);
    await panel.rows
      .filter({ has: this.#linkTo(view, id) })
      .getByRole('checkbox')
      .check();
    const label = view.browse?.toolbar.find(({ danger }) => danger)?.label ?? 'Delete';
    await panel.press(label);
    await panel.confirm(label);
    await expect(this.#linkTo(view, id)).toHaveCount(0);
    expect(await this.#read(view, id, ['$id'])).toBeUndefined();
  }

  #linkTo({ path }: CrawledView, id: string): Locator {
    return this.#panel.page.locator(`a[href$="${path}/edit?${new URLSearchParams({ id })}"]`).first();
  }

  async #press(meta: ViewMeta | undefined, wanted: string): Promise<void> {
    await this.#panel.press(meta?.toolbar.find(({ action }) => action === wanted)?.label ?? wanted);
  }

  async #fill(
    { uiSchema, schema: { properties } }: ViewMeta,
    name: string,
    word: 'crawled' | 'CRAWLED',
  ): Promise<void> {
    const { page } = this.#panel;
    const schema = properties[name] ?? {};
    const { widget } = uiSchema.fields[name] ?? {};
    const label = schema.title ?? name;
    await expect(page.getByRole('form')).toBeVisible();
    const tab = uiSchema.sections.find(({ fields }) => fields.includes(name))?.tab;
    if (tab !== undefined) await page.getByRole('tab', { name: tab, exact: true }).click();
    // Real forms give two fields one label.
    const namesakes = uiSchema.sections
      .filter((section) => section.tab === undefined || section.tab === tab)
      .flatMap(({ fields }) => fields.filter((other) => properties[other]?.title === label));
    const input = this.#panel
      .field(label)
      .filter({ visible: true })
      .nth(Math.max(0, namesakes.indexOf(name)));

    if (widget === 'boolean' || widget === 'hidden') return;
    if (widget === 'radio') return page.getByRole('radiogroup', { name: label }).getByRole('radio').first().check();
    if (pickedWidgets.includes(widget ?? '')) {
      await input.click();
      await page.getByRole('listbox').getByRole('option', { disabled: false }).last().click();
      return input.blur();
    }
    const number = String((schema.minimum ?? 0) + (word === 'crawled' ? 1 : 2));
    await input.fill(typedSamples.get(widget) ?? (isNumber(widget) ? number : word.slice(0, schema.maxLength)));
  }

  async #save(form: ViewMeta, method: string): Promise<SaveReply> {
    const { page, total } = this.#panel;
    const [response] = await Promise.all([
      page.waitForResponse((each) => each.request().method() === method && /\/items(\/|$)/.test(each.url()), {
        timeout: 10_000,
      }),
      this.#press(form, 'save'),
    ]);
    expect(response.ok(), await response.text()).toBe(true);
    const reply: SaveReply = await response.json();
    await expect(total).toHaveText(/^\d/);
    return reply;
  }

  async #read({ path }: CrawledView, id: string, select: string[]): Promise<Item | undefined> {
    const q = encodeURIComponent(JSON.stringify({ select }));
    return (await this.#get<ItemReply>(`${path}/items/${encodeURIComponent(id)}?q=${q}`))?.item;
  }

  /** Nothing where the server has no such thing. */
  async #get<Reply>(path: string): Promise<Reply | undefined> {
    const response = await this.#panel.page.request.get(`${this.#site.url}/api${path}`);
    if (response.status() === 404) return undefined;
    await expect(response).toBeOK();
    return response.json();
  }
}

/** The field that the crawl knows its record by and later edits: searched text, else any text, else a number. */
function markedField({ browse }: CrawledView, { schema, uiSchema }: ViewMeta): string | undefined {
  const writable = Object.keys(schema.properties).filter(
    (name) => !schema.properties[name]?.readOnly && !uiSchema.fields[name]?.showOn,
  );
  const texts = writable.filter((name) => isText(uiSchema.fields[name]?.widget));
  return (
    texts.find((name) => browse?.searchOn[name]) ??
    texts[0] ??
    writable.find((name) => isNumber(uiSchema.fields[name]?.widget))
  );
}
