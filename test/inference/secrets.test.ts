import { createHmac, pbkdf2Sync } from 'node:crypto';
import { verify } from '@node-rs/argon2';
import { compareSync, hashSync } from 'bcryptjs';
import { describe, expect, it } from 'vitest';
import { secretByName, secretByValues } from '../../server/inference/secrets.ts';
import { hashLike, phpass } from '../../server/model/password-hashes.ts';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite, withXml } from '../support/site.ts';

const HASH = hashSync('old', 4).replace('$2b', '$2y');
const MASK = '••••••••';

it('tells secret names from names about secrets', () => {
  const secret = `user_pass user_pwd hashed_pw passphrase password_salt PasswordHash totpSecret reset_token access_token refreshToken
    api_key apikey consumer_key user_activation_key otp_backup_codes remember_digest SecurityStamp encrypted_ssn token_hash`;
  const plain = `password_changed_at token_type token_expires_at has_password public_key foreign_key boarding_pass passenger compass
    tokens_count daemon_token_id api_key_id zip_code secretary commit_hash pinned keywords`;
  expect(secret.split(/\s+/).filter((name) => !secretByName(name))).toEqual([]);
  expect(plain.split(/\s+/).filter(secretByName)).toEqual([]);
});

it('tells secret values from checksums and prose', () => {
  const hex = ['9f86d081884c7d659a2feaa0c55ad015', '60303ae22b998861bce3b28f33eec1be'];
  const found = (name, values) => secretByValues(name, values) !== undefined;
  expect([
    found('x', [HASH]),
    found('x', hex),
    found('x', ['postgres://a:b@c/d']),
    found('x', ['eyJhbGciOiJIUzI1NiJ9.eyJ4IjoxfQ.s']),
  ]).toEqual([true, true, true, true]);
  expect([
    found('checksum', hex),
    found('x', ['A short note, number 12']),
    found('x', ['12345678901234567890123456789012345']),
  ]).toEqual([false, false, false]);
});

it('hashes as each application would check', async () => {
  const made = (scheme) => hashLike(scheme, 'pässword');
  // The test vector that phpass publishes.
  expect(phpass('test12345', '$P$9IQRaTwmf')).toBe('$P$9IQRaTwmfeRo7ud9Fh4E2PdI0S3r.L0');
  const portable = await made('$P$B');
  expect(phpass('pässword', portable)).toBe(portable);
  expect(compareSync('pässword', await made('$2y$05$'))).toBe(true);
  const digest = createHmac('sha384', 'wp-sha384').update('pässword').digest('base64');
  expect(compareSync(digest, (await made('$wp$2y$04$')).slice(3))).toBe(true);
  const [, rounds, salt, key] = (await made('pbkdf2_sha256$1200$')).split('$');
  expect([rounds, pbkdf2Sync('pässword', salt, 1200, 32, 'sha256').toString('base64')]).toEqual(['1200', key]);
  const argon = await made('argon2$argon2id$v=19$m=2048,t=2,p=1$');
  expect([argon.slice(0, 36), await verify(argon.slice(6), 'pässword')]).toEqual([
    'argon2$argon2id$v=19$m=2048,t=2,p=1$',
    true,
  ]);
});

describe.each(dialects)('secrets on %s', (dialect) => {
  const people = `
    CREATE TABLE people (id SERIAL KEY, login VARCHAR(20), cred VARCHAR(100) NOT NULL, reset_token VARCHAR(40) NOT NULL, pwd VARCHAR(40), later TEXT);
    INSERT INTO people (login, cred, reset_token, pwd) VALUES ('ann', '${HASH}', 'tok-ann', 'md5-ish');
    CREATE VIEW everybody AS SELECT login, cred FROM people`;

  it('are not sent, searched, exported or copied, and a password is hashed like the others', async () => {
    const site = await aSite({ dialect, sql: people });
    const view = site.admin.view('com_db/people');
    const { created } = succeeded(await view.task('copy', { ids: [1] }));
    const seen = [
      await view.query(),
      await view.export('csv'),
      await site.admin.view('com_db/everybody').query(),
      await site.admin.get('/api/search?q=ann'),
    ];
    expect(seen.map(({ text }) => text).join()).not.toMatch(/\$2y|tok-ann|md5-ish/);
    expect((await view.list({ search: { s: { value: 'tok-ann' } } })).total).toBe(0);
    const [copy] = await site.sql(`SELECT cred, reset_token, pwd FROM people WHERE id = ${created[0]}`);
    expect(copy).toEqual({
      cred: expect.stringMatching(/^[\da-f]{64}$/),
      reset_token: expect.stringMatching(/^[\da-f]{40}$/),
      pwd: null,
    });

    const { schema } = await view.meta('add');
    expect([schema.required, 'pwd' in schema.properties]).toEqual([['cred'], false]);
    succeeded(await view.update(1, { cred: 'new one' }));
    succeeded(await view.create({ login: 'moved', cred: HASH }));
    const stored = (await site.sql('SELECT cred FROM people ORDER BY id')).map(({ cred }) => cred);
    expect([stored[0].slice(0, 7), compareSync('new one', stored[0]), stored[2]]).toEqual(['$2y$04$', true, HASH]);
  });

  it('are hidden as soon as a column appears, or is filled', async () => {
    const site = await aSite({ dialect, sql: people, options: { schemaSeconds: 0.001 } });
    const view = site.admin.view('com_db/people');
    expect(await view.item(1)).toHaveProperty('later', null);
    await site.sql(`ALTER TABLE people ADD extra VARCHAR(100); UPDATE people SET extra = '${HASH}', later = '${HASH}'`);
    await site.site.schemaWatch.check();
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect(Object.keys(await view.item(1))).toEqual(['id', 'login', '$id', '$etag', '$can']);
  });

  it('come back, or can be revealed to a super user, where the XML says so', async () => {
    const files = withXml(
      '<model name="people"><column name="pwd" secret="0"/><column name="reset_token" secret="reveal"/></model>',
    );
    const site = await aSite({ dialect, sql: people, files });
    const reveal = (client, field) => client.post('/api/com_db/people/items/1/reveal', { field });
    const manager = await site.user('max', 'Manager');
    expect(await site.admin.view('com_db/people').item(1)).toMatchObject({ pwd: 'md5-ish' });
    expect([
      (await reveal(site.admin, 'reset_token')).body,
      (await reveal(site.admin, 'cred')).status,
      (await reveal(manager, 'reset_token')).status,
    ]).toEqual([{ value: 'tok-ann' }, 403, 403]);
    expect((await site.admin.get('/api/admin/log?event=reveal')).body.entries).toMatchObject([
      { actor: 'admin', detail: 'reset_token of com_db/people 1' },
    ]);
    expect(JSON.stringify(await manager.view('com_db/people').meta('read'))).not.toContain('reset_token');
  });

  it('are masked row by row in a table of options', async () => {
    const site = await aSite({
      dialect,
      sql: `CREATE TABLE options (id SERIAL KEY, option_name VARCHAR(60), option_value TEXT);
        INSERT INTO options (option_name, option_value) VALUES ('title', 'Shop'), ('SMTP_PASS', 'hunter2'), ('generate_password', 'yes'),
          ('stripe', 'a:1:{s:10:"secret_key";s:7:"hunter2";}'), ('cache', '{"accessToken": "hunter2"}'), ('empty', NULL)`,
    });
    const view = site.admin.view('com_db/options');
    expect(await view.values('option_value')).toEqual(['Shop', MASK, 'yes', MASK, MASK, null]);
    expect((await view.list({ search: { s: { value: 'hunter' } } })).total).toBe(0);
    const item = await view.item(2);
    succeeded(await view.update(2, { option_name: 'smtp_pass', option_value: MASK }, item.$etag));
    expect((await view.update(2, { option_name: 'harmless' })).status).toBe(422);
    expect(await site.sql('SELECT option_value FROM options WHERE id = 2')).toEqual([{ option_value: 'hunter2' }]);
    succeeded(await view.update(2, { option_value: 'hunter3' }));
    succeeded(await view.task('copy', { ids: [2] }));
    succeeded(await view.task('loadhistory', { ids: [2], params: { version: 1 } }));
    const past = [
      await view.history(2),
      await view.item(2, { version: { number: 1 } }),
      (await view.export('json')).text,
      (await view.choices({ value: 'option_value', label: 'option_value' })).text,
    ];
    expect(JSON.stringify(past)).not.toContain('hunter');
    expect(await site.sql('SELECT option_value FROM options WHERE id IN (2, 7) ORDER BY id')).toEqual([
      { option_value: 'hunter3' },
      { option_value: null },
    ]);
  });

  it('keep a table whose key is one from being served', async () => {
    const sql =
      'CREATE TABLE django_session (session_key VARCHAR(40) PRIMARY KEY, session_data TEXT); CREATE TABLE t (id SERIAL KEY)';
    expect((await (await aSite({ dialect, sql })).admin.view('com_db/django_session').query()).status).toBe(404);
    const named = await aSite({ dialect, sql, files: withXml('<model name="django_session"/>') });
    expect((await named.admin.view('com_db/django_session').query()).status).toBe(200);
  });
});
