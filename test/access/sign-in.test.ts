import { createCipheriv, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { TOTP } from 'otpauth';
import { describe, expect, it } from 'vitest';
import { tokenKey } from '../../server/access/transparent.ts';
import { hashPassword } from '../../server/access/passwords.ts';
import { apiClient, signIn } from '../support/client.ts';
import { library } from '../support/library.ts';
import { aSite, PASSWORD } from '../support/site.ts';

async function open(options = {}, given = {}) {
  const time = { now: Date.parse('2031-03-01T12:00:00Z'), pass: (minutes) => (time.now += minutes * 60_000) };
  const site = await aSite(library({ ...given, options: { clock: () => new Date(time.now), ...options } }));
  const attempt = (username, password, more = {}, headers = {}) =>
    site.guest.post('/api/session', { username, password, ...more }, headers);
  return { site, time, attempt, browser: (name = 'admin') => signIn(site.url, name, PASSWORD) };
}

const statusOf = async (client) => (await client.get('/api/meta')).status;

describe('signing in', () => {
  it('gives a cookie that scripts cannot read, and keeps only hashes of every secret', async () => {
    const { site, browser } = await open();
    const admin = await browser();
    const { secret } = (await admin.post('/api/account/tokens', { name: 'reports' })).body;
    expect(admin.reply.headers.get('set-cookie')).toMatch(
      /^backdesk_session=[\w-]{43}; Path=\/; HttpOnly; SameSite=Lax$/,
    );
    const stored = ['', '-wal']
      .map((ending) => readFileSync(path.join(site.folder, `.backdesk/system.sqlite${ending}`), 'latin1'))
      .join();
    expect([PASSWORD, secret, admin.cookie.split('=')[1], '$argon2id$'].map((text) => stored.includes(text))).toEqual([
      false,
      false,
      false,
      true,
    ]);
    await admin.delete('/api/session');
    expect(await statusOf(admin)).toBe(401);
  });

  it('answers a wrong name, a wrong password and a blocked account alike', async () => {
    const { site, attempt, browser } = await open();
    const user = await site.user('ann', 'Viewer');
    const ann = await browser('ann');
    await site.admin.patch(`/api/admin/users/${user.id}`, { blocked: true });
    const replies = [
      await attempt('nobody', PASSWORD),
      await attempt('admin', 'wrong'),
      await attempt('ann', PASSWORD),
    ];
    expect(new Set(replies.map(({ status, text }) => status + text)).size).toBe(1);
    expect([replies[0].status, await statusOf(ann), await statusOf(user)]).toEqual([401, 401, 401]);
  });

  it('is throttled by account and by address, parallel guesses included, until the window passes', async () => {
    const { time, attempt } = await open({ throttle: { perAccount: 3, perAddress: 5 }, trustProxy: 'loopback' });
    const from = (address, username, password) => attempt(username, password, {}, { 'X-Forwarded-For': address });
    const guesses = await Promise.all([1, 2, 3, 4, 5, 6].map((each) => from(`192.0.2.${each}`, 'ADMIN', 'guess')));
    expect(guesses.map(({ status }) => status).toSorted((one, other) => one - other)).toEqual([
      401, 401, 401, 429, 429, 429,
    ]);
    const locked = await from('192.0.2.9', 'admin', PASSWORD);
    expect([locked.status, locked.headers.get('retry-after')]).toEqual([429, '900']);
    time.pass(16);
    for (const each of [1, 2, 3, 4, 5]) await from(`2001:db8::${each}`, `name${each}`, 'guess');
    expect([
      (await from('2001:db8::ffff', 'admin', PASSWORD)).status,
      (await from('192.0.2.9', 'admin', PASSWORD)).status,
    ]).toEqual([429, 200]);
  });

  it('ends after a pause, and after a day however busy', async () => {
    const { time, browser } = await open({ session: { idleMinutes: 30, absoluteHours: 1 } });
    const [idle, busy] = [await browser(), await browser()];
    const after = async (minutes, client) => (time.pass(minutes), statusOf(client));
    expect([await after(25, busy), await after(6, idle), await after(19, busy), await after(11, busy)]).toEqual([
      200, 401, 200, 401,
    ]);
  });

  it('ends everywhere when the password changes, but for the browser that changed it', async () => {
    const { site, browser, attempt } = await open();
    const [here, there] = [await browser(), await browser()];
    expect(
      (await here.post('/api/account/password', { current: 'wrong', password: 'a new password' })).body.error.fields,
    ).toEqual({ current: 'This is not your password.' });
    const changed = await here.post('/api/account/password', { current: PASSWORD, password: 'a new password' });
    const renewed = apiClient(site.url, { Cookie: changed.headers.get('set-cookie').split(';')[0] });
    expect([
      await statusOf(there),
      await statusOf(here),
      await statusOf(renewed),
      (await attempt('admin', 'a new password')).status,
    ]).toEqual([401, 401, 200, 200]);
  });

  it('asks for a second factor, whose codes and recovery codes each work once', async () => {
    const { time, browser, attempt } = await open({ throttle: { perAccount: 20 } });
    const admin = await browser();
    const { secret, uri } = (await admin.get('/api/account/second-factor/offer')).body;
    const code = () => new TOTP({ secret }).generate({ timestamp: time.now });
    expect(uri).toContain(`secret=${secret}`);
    expect(
      (await admin.post('/api/account/second-factor', { secret, code: '000000', password: PASSWORD })).status,
    ).toBe(422);
    const { recoveryCodes } = (
      await admin.post('/api/account/second-factor', { secret, code: code(), password: PASSWORD })
    ).body;
    const outcome = async (given) => (await attempt('admin', PASSWORD, { code: given })).body.error?.code ?? 'in';
    time.pass(1);
    expect([await outcome(), await outcome('123456'), await outcome(code()), await outcome(code())]).toEqual([
      'code_required',
      'wrong_code',
      'in',
      'wrong_code',
    ]);
    expect([
      recoveryCodes.length,
      await outcome(recoveryCodes[3].toUpperCase()),
      await outcome(recoveryCodes[3]),
    ]).toEqual([10, 'in', 'wrong_code']);
    expect((await attempt('admin', 'wrong', { code: recoveryCodes[4] })).body.error.code).toBe('wrong_credentials');
    await admin.delete('/api/account/second-factor', { password: PASSWORD });
    expect(await outcome()).toBe('in');
  });

  it('by API token lasts until it expires or is revoked, and cannot make another', async () => {
    const { site, time, browser } = await open();
    const admin = await browser();
    const make = async (days) => (await admin.post('/api/account/tokens', { name: 'job', days })).body;
    const [short, long] = [await make(1), await make()];
    const holder = ({ secret }) => apiClient(site.url, { Authorization: `Bearer ${secret}` });
    expect([
      await statusOf(holder(short)),
      (await holder(long).post('/api/account/tokens', { name: 'x' })).status,
    ]).toEqual([200, 403]);
    await admin.delete(`/api/account/tokens/${long.token.id}`);
    time.pass(25 * 60);
    expect([await statusOf(holder(short)), await statusOf(holder(long)), await statusOf(site.admin)]).toEqual([
      401, 401, 200,
    ]);
  });

  it('logs failures without what was typed', async () => {
    const { site, attempt } = await open();
    await attempt('my-secret-password', 'x');
    await attempt('admin', 'my-secret-guess');
    const log = await site.admin.get('/api/admin/log?event=sign-in failed');
    expect(log.body.entries).toMatchObject([
      { actor: 'admin', address: '127.0.0.1', detail: 'Wrong password.' },
      { actor: null, detail: 'No such user.' },
    ]);
    expect(log.text + (await site.guest.post('/api/session', '{"password": "my-secret" oops')).text).not.toContain(
      'my-secret',
    );
  });
});

describe('transparent authentication', () => {
  const totpKey = 'JBSWY3DPEHPK3PXP';
  const vector = 'wC2B9gXZruxz2zAhDvkETPHh5jVdWJB2ZGhv3PzPhqf4IqB+LZT5p9P3MMyDLgfaAJ1oAAK0w8Bu79xQLX+bng==';
  const json = '{"username":"ada","password":"pw"}';
  const basic = (text) => ({ Authorization: `Basic ${Buffer.from(text).toString('base64')}` });
  const ways = {
    1: (token) => ['', basic(`_fof_auth:${token}`)],
    2: (token) => [`_fofauthentication=${encodeURIComponent(token)}`],
    3: () => ['', basic('ada:pw')],
    4: () => [`_fofauthentication=${encodeURIComponent(json)}`],
    5: () => ['_fofusername=ada&_fofpassword=pw'],
  };

  async function withMethods(methods) {
    const listed = methods && `<option name="authenticationMethods">${methods}</option>`;
    const { site, time } = await open(
      {},
      { xml: `<authentication><option name="totpKey">${totpKey}</option>${listed}</authentication>` },
    );
    time.now = 1_500_000_000_000;
    const { id } = await site.user('ada', 'Viewer');
    await site.site.system
      .table('users')
      .where({ id })
      .update({ password_hash: await hashPassword('pw') });
    const ask = ([query, headers]) => site.guest.get(`/api/com_library/books/items?${query}`, headers);
    return { site, time, ask };
  }

  function tokenAt(timestamp) {
    const iv = randomBytes(16);
    return Buffer.concat([
      iv,
      createCipheriv('aes-128-cbc', tokenKey({ totpKey, timeStep: 6 }, timestamp), iv)
        .setAutoPadding(false)
        .update(json.padEnd(48, '\0')),
    ]).toString('base64');
  }

  it.each([
    ['', []],
    ['HTTPBasicAuth_TOTP', ['1']],
    ['2, SplitQueryString_Plaintext', ['2', '5']],
    ['3,4', ['3', '4']],
  ])('with the methods "%s" accepts the ways %j, for one request only', async (methods, accepted) => {
    const { time, ask } = await withMethods(methods);
    for (const [way, request] of Object.entries(ways)) {
      const { status, headers } = await ask(request(tokenAt(time.now)));
      expect([way, status, headers.get('set-cookie')]).toEqual([way, accepted.includes(way) ? 200 : 401, null]);
    }
  });

  it("passes FOF's test vector, once, and takes only tokens of about now", async () => {
    expect(tokenKey({ totpKey, timeStep: 6 }, 1_500_000_000_000).toString('hex')).toBe(
      '62caccd85626e74d5cd74ac7c47c7805',
    );
    const { time, ask } = await withMethods('1,2');
    const statuses = [];
    for (const request of [
      ways[2](vector),
      ways[2](vector),
      ways[1](vector.replace('==', '')),
      ways[1](tokenAt(time.now - 6000)),
      ways[1](tokenAt(time.now - 12_000)),
      ways[1]('junk'),
    ]) {
      statuses.push((await ask(request)).status);
    }
    expect(statuses).toEqual([200, 401, 401, 200, 401, 401]);
  });

  it('is throttled, does not pass a second factor, and leaves no password in the log', async () => {
    const { site, ask } = await withMethods('5');
    await site.sql(
      "ALTER TABLE library_books RENAME TO gone; CREATE VIEW library_books AS SELECT * FROM gone WHERE json('{')",
    );
    expect([(await ask(ways[5]())).status, site.logged.length, site.logged.join().includes('_fofpassword')]).toEqual([
      500,
      1,
      false,
    ]);
    await site.site.system
      .table('users')
      .where({ username: 'ada' })
      .update({ totp_secret: 'A'.repeat(32) });
    expect((await ask(ways[5]())).body.error.code).toBe('code_required');
    for (let guess = 0; guess < 5; guess += 1) await ask(['_fofusername=ada&_fofpassword=no']);
    expect((await ask(ways[5]())).status).toBe(429);
  });
});
