import { readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { succeeded } from '../support/client.ts';
import { givenSite } from '../support/site.ts';

const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

const sql = `
  CREATE TABLE land (id SERIAL KEY, name VARCHAR(20));
  CREATE TABLE town (id SERIAL KEY, name VARCHAR(20), land_id INT REFERENCES land (id));
  CREATE TABLE shop (id SERIAL KEY, name VARCHAR(20), color VARCHAR(20), photo VARCHAR(200), land_id INT REFERENCES land (id), town_id INT REFERENCES town (id));
  CREATE TABLE buyer (id SERIAL KEY, paper VARCHAR(200), born_in INT REFERENCES land (id), lives_in INT REFERENCES town (id), town_id INT REFERENCES town (id));
  CREATE TABLE sale (id SERIAL KEY, shop_id INT NOT NULL REFERENCES shop (id), amount INT NOT NULL);
  INSERT INTO shop (name) VALUES ('Corner');`;

const files = {
  'overrides/com_db/sale/form.form.xml': '<form><field name="amount"/></form>',
  'overrides/com_db/buyer/form.form.xml': `<form>
    <field name="paper" type="File" accept=".html, image/svg+xml, txt" max_size="1KB" directory="../papers"/>
    <field name="born_in" create="false"/><field name="lives_in"/><field name="town_id" depends_on="born_in"/></form>`,
};

describe('a form', () => {
  const site = givenSite({ sql, files });
  const view = (name) => site.admin.view(`com_db/${name}`);
  const uiOf = async (name) => (await view(name).meta('edit')).uiSchema.fields;
  const upload = (name, field, file, bytes) =>
    site.admin.post(`${view(name).base}/uploads?field=${field}&name=${encodeURIComponent(file)}`, Buffer.from(bytes));

  it('narrows a picker by a column of the same name, or as the XML says', async () => {
    const [shop, buyer] = [await uiOf('shop'), await uiOf('buyer')];
    expect([shop.town_id.dependsOn, shop.land_id.dependsOn, buyer.lives_in.dependsOn, buyer.town_id.dependsOn]).toEqual(
      [{ field: 'land_id', path: 'land_id' }, undefined, undefined, { field: 'born_in', path: 'land_id' }],
    );
    expect([shop.town_id.creates, buyer.born_in.creates]).toEqual([{ field: 'name' }, undefined]);
  });

  it('takes any text in a column that is only named like a colour', async () => {
    expect((await uiOf('shop')).color.widget).toBe('color');
    expect((await view('shop').update(1, { color: 'sea green' })).status).toBe(200);
  });

  it("adds child rows whose own form lacks the link, and puts a child's conflict at its row", async () => {
    succeeded(await view('shop').update(1, { sale: [{ amount: 5 }] }));
    expect(await site.sql('SELECT shop_id, amount FROM sale')).toEqual([{ shop_id: 1, amount: 5 }]);
    const { status, body } = await view('shop').update(1, {
      sale: [{ amount: 6 }, { $id: '1', $etag: 'old', amount: 7 }],
    });
    expect([status, Object.keys(body.error.fields)]).toEqual([409, ['sale.1']]);
  });

  it.each([
    ['shop', 'photo', 'page.html', '<p>', 422, 'one of these kinds'],
    ['shop', 'photo', 'page.png', '<script>alert(1)</script>', 422, 'not a PNG file'],
    ['shop', 'photo', 'photo.jpg', PNG, 422, 'not a JPG file'],
    ['shop', 'name', 'photo.png', PNG, 404, 'takes uploads'],
    ['buyer', 'paper', 'empty.txt', '', 422, 'empty'],
    ['buyer', 'paper', 'long.txt', 'x'.repeat(1025), 413, '1024 bytes'],
  ])('refuses an upload to %s.%s of %s', async (name, field, file, bytes, status, words) => {
    const reply = await upload(name, field, file, bytes);
    expect([reply.status, reply.body.error.message]).toEqual([status, expect.stringContaining(words)]);
  });

  it('keeps an upload in its folder, whatever it is called', async () => {
    const { file } = succeeded(await upload('shop', 'photo', '../../.Été 1.PNG', PNG));
    expect([file.path, file.name]).toEqual([
      expect.stringMatching(/^uploads\/com_db\/shop\/photo\/[^/]+$/),
      'Été-1.png',
    ]);
    const served = await site.admin.get(`/media/${encodeURI(file.path)}`);
    expect([served.headers.get('content-type'), served.bytes]).toEqual(['image/png', PNG]);
    expect((await site.guest.get(`/media/${encodeURI(file.path)}`)).status).toBe(401);
    expect((await site.admin.get('/media/uploads/..%2Fsystem.sqlite')).status).toBe(404);
    expect((await site.admin.delete('/api/admin/media?path=uploads/../system.sqlite')).status).toBe(404);
  });

  it.each(['page.html', 'drawing.svg'])('never lets %s run as a page, even where the XML accepts it', async (name) => {
    const { file } = succeeded(await upload('buyer', 'paper', name, '<svg onload="alert(1)"/>'));
    const { headers } = await site.admin.get(`/media/${file.path}`);
    expect(headers.get('content-type')).not.toContain('html');
    expect(headers.get('content-disposition')).toBe(`attachment; filename=${name}`);
    expect(headers.get('content-security-policy')).toMatch(/default-src 'none'.*sandbox/);
    expect(readdirSync(path.join(site.folder, '.backdesk/uploads/papers'))).toContain(path.basename(file.path));
  });
});
