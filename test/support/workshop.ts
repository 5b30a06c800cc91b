import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { install } from '../../server/installer/install.ts';
import { writeFiles } from './files.ts';
import { prepareSite } from './site.ts';

export const drivers = { sqlite: 'sqlite', postgres: 'postgres', mysql: 'mysqli' };
export const manifest = (version, more = '', name = 'My Shop') =>
  `<extension type="component"><name>${name}</name><version>${version}</version><scriptfile>script.shop.php</scriptfile>${more}
    <administration><files folder="admin-part"/></administration></extension>`;
export const action = (conditions, query, table = '#__myshop_items') =>
  `<action table="${table}">${conditions}<query><![CDATA[${query}]]></query></action>`;
export const schema = (dialect, ...actions) =>
  `<schema><meta><drivers><driver>${drivers[dialect]}</driver></drivers></meta><sql>${actions.join('\n')}</sql></schema>`;
export const createItems = action(
  '<condition type="missing" value=""/>',
  "CREATE TABLE #__myshop_items (myshop_item_id INT PRIMARY KEY, title VARCHAR(20)); INSERT INTO #__myshop_items VALUES (1, 'a;#__?')",
);
export const script = (body) =>
  `import { InstallScript } from 'backdesk'; export default class extends InstallScript { ${body} }`;

export const filesOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .toSorted()
      .filter((file) => statSync(path.join(folder, file)).isFile())

      .map((file) => [file, readFileSync(path.join(folder, file), 'utf8')]),
  );

export async function workshop(dialect = 'sqlite') {
  const { folder, database, remove } = await prepareSite({ dialect, files: { 'site/.keep': '' } });
  onTestFinished(remove);
  const options = { site: path.join(folder, 'site'), db: database.url, prefix: 'jos_' };
  let packages = 0;
  const pack = (files) => {
    const root = path.join(folder, `package${(packages += 1)}`);
    writeFiles(root, files);
    return root;
  };
  const shop = (version, files = {}) => ({
    'shop.xml': manifest(version),
    'admin-part/sql/xml/any.xml': schema(dialect, createItems),
    ...files,
  });
  const home = path.join(options.site, 'components/com_myshop');
  return {
    folder,
    options,
    pack,
    shop,
    home,
    sql: database.run,
    put: async (files) => (await install(pack(files), options)).join('\n'),
  };
}
