import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { XmlBufferInputProvider, XmlDocument, xmlRegisterInputProvider, XsdValidator } from 'libxml2-wasm';
import { onTestFinished } from 'vitest';
import { listen } from '../../server/http/listen.ts';
import { openSite } from '../../server/site/site.ts';
import { apiClient, succeeded } from '../support/client.ts';
import { aSite } from '../support/site.ts';

export const shopSql = `
  CREATE TABLE customers (id INT PRIMARY KEY, name VARCHAR(40) NOT NULL, code VARCHAR(10), region VARCHAR(10));
  CREATE TABLE carriers (id INT PRIMARY KEY, name VARCHAR(40));
  CREATE TABLE orders (id INT PRIMARY KEY, title VARCHAR(40), stage VARCHAR(10), region VARCHAR(10), margin DECIMAL(8, 2), placed DATE,
    buyer VARCHAR(10), carrier_id INT, customer_id INT, FOREIGN KEY (customer_id) REFERENCES customers (id));
  INSERT INTO customers VALUES (1, 'Ann', 'A', 'north'), (2, 'Bob', 'B', 'south');
  INSERT INTO carriers VALUES (1, 'Rail'), (2, 'Road');
  INSERT INTO orders VALUES (1, 'first', 'open', 'north', 11.25, '2024-01-02', 'A', 1, 1), (2, 'second', 'paid', 'south', 22.5, '2024-02-03', 'B', 2, 2),
    (3, 'third', 'open', 'north', 33.75, NULL, 'Z', 1, 2), (4, 'fourth', NULL, NULL, NULL, NULL, NULL, NULL, NULL);`;

export const at = (view) => ({ component: 'com_db', view });
export const field = (column, settings, view = 'orders') => ({ kind: 'field', ...at(view), column, settings });

const ROOT = '/api/admin/design';

/** The Design screens' calls. */
export function designerOf(client) {
  const overview = async () => succeeded(await client.get(ROOT));
  const send = async (edit, more) => client.post(ROOT, { revision: (await overview()).revision, edit, ...more });
  return {
    overview,
    send,
    save: async (edit) => succeeded(await send(edit)),
    table: async (view = 'orders', component = 'com_db') =>
      succeeded(await client.get(`${ROOT}/table?${new URLSearchParams({ component, view }).toString()}`)),
    access: async (group) => succeeded(await client.get(`${ROOT}/access?group=${group}`)),
    match: (body) => client.post(`${ROOT}/match`, body),
    history: async () => succeeded(await client.get(`${ROOT}/history`)).revisions,
  };
}

export async function aShop(given = {}) {
  const site = await aSite({ sql: shopSql, ...given });
  async function member(name, attributes, ...groups) {
    const user = await site.user(name, ...groups);
    succeeded(await site.admin.patch(`/api/admin/users/${user.id}`, { attributes }));
    return user;
  }
  return { ...site, member, design: designerOf(site.admin), orders: site.admin.view('com_db/orders') };
}

/** Another server on the same files and databases. Gives the client that a user has there. */
export async function secondServer({ options }) {
  const site = await openSite(options);
  await site.sampler.settled();
  const server = await listen(site);
  onTestFinished(() => server.close().then(() => site.close()));
  return ({ secret }) => apiClient(server.url, { Authorization: `Bearer ${secret}` });
}

export function overridesIn(folder) {
  const root = path.join(folder, 'overrides');
  const files = existsSync(root) ? readdirSync(root, { recursive: true }).filter((file) => file.endsWith('.xml')) : [];
  return Object.fromEntries(files.map((file) => [file, readFileSync(path.join(root, file), 'utf8')]));
}

xmlRegisterInputProvider(new XmlBufferInputProvider({ 'orm.xsd': readFileSync('schemas/orm.xsd') }));

/** Throws where a file is not as its XSD has it. */
export function validateOverrides(folder) {
  for (const [file, text] of Object.entries(overridesIn(folder))) {
    const schema = XmlDocument.fromBuffer(readFileSync(`schemas/${file.includes('fof.') ? 'fof' : 'form'}.xsd`));
    XsdValidator.fromDoc(schema).validate(XmlDocument.fromString(text));
  }
}

/** All that decides what a user's screens show. */
export async function screensOf(client) {
  const meta = succeeded(await client.get('/api/meta'));
  const screens = { meta, dashboards: (await client.get('/api/dashboards')).body };
  for (const { name: component, views } of meta.components)
    for (const { name } of views)
      for (const task of ['browse', 'read', 'edit']) {
        const { diagnostics = [], ...body } = (
          await client.get(`${client.view(`${component}/${name}`).base}/meta?task=${task}`)
        ).body;
        screens[`${component} ${name} ${task}`] = {
          ...body,
          diagnostics: diagnostics.map(({ message }) => message).toSorted(),
        };
      }
  return screens;
}
