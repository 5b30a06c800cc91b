import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { aSite, givenSite, withXml } from '../support/site.ts';

const sql = `
  CREATE TABLE ward (id INT PRIMARY KEY, name VARCHAR(20), access INT, enabled SMALLINT);
  CREATE TABLE patient (id INT PRIMARY KEY, name VARCHAR(20));
  CREATE TABLE skill (id INT PRIMARY KEY, name VARCHAR(20), enabled SMALLINT);
  CREATE TABLE staff (id INT PRIMARY KEY, name VARCHAR(20), note VARCHAR(20), wage INT, password VARCHAR(60), branch INT, ward_id INT, mentor_id INT,
    enabled SMALLINT, created_by INT, FOREIGN KEY (ward_id) REFERENCES ward (id), FOREIGN KEY (mentor_id) REFERENCES staff (id));
  CREATE TABLE staff_skill (staff_id INT, skill_id INT, PRIMARY KEY (staff_id, skill_id),
    FOREIGN KEY (staff_id) REFERENCES staff (id), FOREIGN KEY (skill_id) REFERENCES skill (id));
  CREATE TABLE visit (id INT PRIMARY KEY, fee INT, staff_id INT, patient_id INT,
    FOREIGN KEY (staff_id) REFERENCES staff (id), FOREIGN KEY (patient_id) REFERENCES patient (id));
  INSERT INTO ward VALUES (1, 'open ward', 1, 1), (2, 'special ward', 3, 1), (3, 'closed ward', 1, 0);
  INSERT INTO patient VALUES (1, 'Pat');
  INSERT INTO skill VALUES (1, 'sutures', 1), (2, 'secret skill', 0), (3, 'casts', NULL);
  INSERT INTO staff VALUES
    (1, 'Ann', 'early', 5100, 'hash1', 3, 1, NULL, 1, NULL), (2, 'Zed', 'zebra', 9900, 'hash2', 4, 1, NULL, 1, NULL),
    (3, 'Bob', 'late', 5200, 'hash3', 3, NULL, 2, NULL, NULL), (4, 'Cy', 'hid', 1, '', 3, 2, 1, 1, NULL),
    (5, 'Di', 'hid', 2, '', 3, 3, 1, 1, NULL), (6, 'Ed', 'draft', 3, '', 3, 1, 1, 0, 2);
  INSERT INTO staff_skill VALUES (1, 1), (1, 2), (2, 1), (3, 3);
  INSERT INTO visit VALUES (1, 7700, 1, 1), (2, 8800, 2, 1);`;

const files = withXml(`
  <model name="staff">
    <column name="wage" read="hr.pay" write="false"/>
    <orm context="layout.default" unless="core.admin">
      <filter name="branch" value="3"/>
      <access publish="enabled" author="created_by"/>
      <access table="ward" access="access" publish="enabled"/>
    </orm>
  </model>
  <model name="skill"><orm><access publish="enabled"/></orm></model>
  <model name="visit"><column name="fee" read="hr.pay"/></model>
  <view name="patient"><acl><task name="*">core.admin</task></acl></view>`);

/** The same, by rules for a group and an attribute of the account. */
const filesByGroup = withXml(`
  <model name="staff">
    <column name="wage" hiddenFrom="Viewer"/>
    <rows groups="Viewer">
      <filter name="branch" value="{user.branch}"/>
      <filter name="id" type="multi" logic="NOT"><value>4</value><value>5</value><value>6</value></filter>
    </rows>
  </model>
  <model name="skill"><rows groups="Viewer"><filter name="id" type="multi" logic="NOT"><value>2</value></filter></rows></model>
  <model name="visit"><column name="fee" hiddenFrom="Viewer"/></model>
  <model name="patient"><rights groups="Viewer" deny="read"/></model>`);

describe.each(dialects)('what a user may not see, on %s', (dialect) => {
  describe('is answered as what does not exist', () => {
    const site = givenSite({ dialect, sql, files });
    const plainSql = `${sql} ALTER TABLE staff DROP COLUMN wage; ALTER TABLE staff DROP COLUMN password;`;
    const withoutThem = givenSite({ dialect, sql: plainSql });
    let user;
    const view = (name) => user.view(`com_db/${name}`);
    beforeAll(async () => void (user = await site.user('editor', 'Editor')));

    it('by level, state and author, along paths too, where a NULL key passes', async () => {
      expect(await view('staff').values('name')).toEqual(['Ann', 'Bob']);
      await site.group('Owners', 'Viewer');
      await site.rule('Owners', 'allow', 'core.view.own');
      await site.sql(`UPDATE staff SET created_by = ${user.id + 1} WHERE id = 6`);
      const seenBy = async (group) => (await site.user(group, group)).view('com_db/staff').values('name');
      expect(await seenBy('Owners')).toEqual(['Ann', 'Bob', 'Ed']);
      expect(await seenBy('Manager')).toEqual(['Ann', 'Bob', 'Cy', 'Di', 'Ed']);
      expect(await site.admin.view('com_db/staff').values('name')).toHaveLength(6);
    });

    it.each([
      (name) => ({ select: name }),
      (name) => ({ select: { [`{name} {${name}}`]: 'both' } }),
      (name) => ({ filter: { f: { type: 'range', namespace: `mentor.${name}`, from: 1 } } }),
      (name) => ({ order: [{ [name]: 'ASC' }] }),
      (name) => ({ groupOrder: { [name]: 'ASC' } }),
      (name) => ({ aggregate: { [name]: 'max' } }),
      (name) => ({ search: { box: { on: { [name]: 'exact' }, value: '5100' } } }),
      (name) => ({ id: { [name]: 5100 } }),
      (name) => ({ access: { a: { publish: name } } }),
      (name) => ({ relation: { skill: { relation: { staff: { select: name } } } } }),
    ])('a column, in %s', async (describeWith) => {
      for (const name of ['wage', 'password', 'wagx']) {
        const [refused, unknown] = [
          await view('staff').query(describeWith(name)),
          await withoutThem.admin.view('com_db/staff').query(describeWith(name)),
        ];
        expect([refused.status, refused.text]).toEqual([400, unknown.text]);
      }
    });

    it('in free search, which neither reads a hidden column nor leaves the row rule', async () => {
      const found = (value, on) => view('staff').list({ search: { box: { value, on, logic: 'OR' } } });
      expect([
        await found('5100'),
        await found('hash1'),
        await found('zebra Zed', { name: 'like', note: 'like' }),
      ]).toMatchObject([{ total: 0 }, { total: 0 }, { total: 0, items: [] }]);
      expect(await view('staff').values('name', { filter: { branch: { value: 4 } } })).toEqual([]);
      expect(
        await view('staff').values('name', { filter: { branch: { value: null } }, context: 'layout.other' }),
      ).toEqual(['Ann', 'Bob']);
    });

    it('on every side route', async () => {
      await site.admin.view('com_db/visit').update(1, { fee: 7701 });
      const replies = [
        await view('staff').query({ relation: { visit: {}, skill: {}, mentor: {} } }),
        await view('visit').query({ select: '*, staff.name, staff' }),
        await view('staff').choices(),
        await view('staff').choices({ value: 'note', label: 'note' }),
        await view('visit').export('csv'),
        await view('staff').export('json'),
        await user.get(`${view('visit').base}/items/1/history`),
        await user.get('/api/meta'),
        ...(await Promise.all(
          ['visit', 'staff'].flatMap((name) =>
            ['browse', 'read', 'add', 'edit'].map((task) => user.get(`${view(name).base}/meta?task=${task}`)),
          ),
        )),
      ];
      for (const { status, text } of replies)
        expect([status, /fee|770\d|wage|5100|hash|Pat\b|"patient"|Zed|zebra|secret/.exec(text)?.[0]]).toEqual([
          200,
          undefined,
        ]);
      const refused = [
        await view('visit').query({ select: 'patient.name' }),
        await view('visit').choices({ label: 'fee' }),
        await view('visit').export('csv', { select: 'fee' }),
        await view('patient').choices(),
        await view('patient').export('csv'),
      ];
      expect(refused.map(({ status }) => status)).toEqual([400, 400, 400, 403, 403]);
      expect([
        (await view('visit').history(1)).length,
        (await view('staff').get(2)).status,
        (await view('staff').get(99)).status,
      ]).toEqual([1, 404, 404]);
    });
  });

  it('cannot be written, or linked to', async () => {
    const site = await aSite({ dialect, sql, files });
    const user = await site.user('editor', 'Editor');
    const staff = user.view('com_db/staff');
    const faults = async (fields) => (await staff.update(1, fields)).body.error?.fields;
    expect(await faults({ wage: 1 })).toEqual({ wage: 'The form has no such field.' });
    expect((await site.admin.view('com_db/staff').update(1, { wage: 1 })).body.error.fields).toEqual({
      wage: 'This field cannot be changed.',
    });
    expect(await faults({ enabled: 0 })).toEqual({ enabled: 'This field cannot be changed.' });
    expect([await faults({ mentor_id: 2 }), await faults({ mentor_id: 99 })]).toEqual([
      { mentor_id: 'There is no such record.' },
      { mentor_id: 'There is no such record.' },
    ]);
    expect(await faults({ skill: [2] })).toEqual({ skill: 'There is no record 2 to link to.' });
    expect((await user.view('com_db/visit').update(1, { patient_id: null })).status).toBe(422);
    expect([(await staff.update(2, { name: 'x' })).status, (await staff.task('copy', { ids: [2] })).status]).toEqual([
      404, 404,
    ]);

    expect(await faults({ password: 'new' })).toEqual({ password: 'The form has no such field.' });
    expect(await faults({ skill: [3] })).toBeUndefined();
    expect(await site.sql('SELECT skill_id FROM staff_skill WHERE staff_id = 1 ORDER BY 1')).toEqual([
      { skill_id: 2 },
      { skill_id: 3 },
    ]);
    expect(
      (await site.admin.view('com_db/staff').get(1)).text +
        JSON.stringify(await site.admin.view('com_db/staff').history(1)),
    ).not.toMatch(/password|hash1/);
    expect((await staff.update(1, { branch: 4 })).body.item).toBeNull();
  });

  it.each([
    ['actions', files],
    ['groups', filesByGroup],
  ])('by rules for %s, can change in any way without changing a byte of what the user gets', async (_, rules) => {
    const site = await aSite({ dialect, sql, files: rules });
    const user = await site.user('viewer', 'Viewer');
    await site.admin.patch(`/api/admin/users/${user.id}`, { attributes: { branch: '3' } });
    expect(await user.view('com_db/staff').values('name')).toEqual(['Ann', 'Bob']);
    const paths = {
      staff: ['name', 'note', 'ward.name', 'mentor', 'mentor.name', 'mentor.mentor.note', '$label'],
      visit: ['id', 'staff', 'staff.name', 'staff.ward', 'patient_id'],
      skill: ['name', '$id'],
    };
    const relations = {
      staff: ['skill', 'visit', 'staff', 'mentor'],
      visit: ['staff'],
      skill: ['staff', 'staff_skill'],
    };
    const pivots = { staff: ['skill', 'staff'], visit: ['staff.skill'], skill: ['staff'] };
    const request = fc.constantFrom('staff', 'visit', 'skill').chain((name) => {
      const path = fc.constantFrom(...paths[name]);
      const keyed = (key, value) => fc.dictionary(key, value, { minKeys: 1, maxKeys: 2 });
      const parts = {
        select: fc.array(path, { minLength: 1, maxLength: 3 }),
        order: keyed(path, fc.constantFrom('ASC', 'DESC')),
        groupOrder: keyed(path, fc.constant('ASC')),
        aggregate: keyed(path, fc.constant('count')),
        search: fc.record({
          box: fc.record(
            { on: keyed(path, fc.constant('like')), value: fc.constantFrom('a', 'e', 'z') },
            { requiredKeys: ['value'] },
          ),
        }),
        filter: fc.oneof(
          keyed(path, fc.record({ type: fc.constant('compare'), operator: fc.constantFrom('empty', 'notEmpty') })),
          keyed(
            fc.constantFrom(...pivots[name]),
            fc.record({
              type: fc.constant('pivot'),
              logic: fc.constantFrom('OR', 'NOT'),
              value: fc.subarray([1, 2, 4]),
            }),
          ),
        ),
        relation: keyed(fc.constantFrom(...relations[name]), fc.constant({ pagination: { total: true } })),
        pagination: fc.record({ limit: fc.integer({ min: 1, max: 3 }) }),
      };
      return fc.record({ name: fc.constant(name), description: fc.record(parts, { requiredKeys: [] }) });
    });
    const [number, word] = [fc.integer({ min: 0, max: 9999 }), fc.constantFrom('aaa', 'zebra', 'Ann', 'e')];
    const hiddenChange = fc.oneof(
      number.map((wage) => `UPDATE staff SET wage = ${wage} - id, password = 'p${wage}'`),
      number.map((fee) => `UPDATE visit SET fee = ${fee}`),
      word.map((name) => `UPDATE patient SET name = '${name}'`),
      fc
        .tuple(word, fc.constantFrom(1, 3, 'NULL'))
        .map(
          ([text, mentor]) =>
            `UPDATE staff SET name = '${text}', note = '${text}', mentor_id = ${mentor} WHERE id IN (2, 4, 5, 6)`,
        ),
      word.map((name) => `UPDATE skill SET name = '${name}' WHERE id = 2`),
      word.map(
        (name) =>
          `DELETE FROM staff WHERE id = 7; INSERT INTO staff (id, name, branch, mentor_id) VALUES (7, '${name}', 4, 1)`,
      ),
    );
    const everything = async ({ name, description }) => {
      const view = user.view(`com_db/${name}`);
      const replies = await Promise.all([
        view.query(description),
        view.get(1, description),
        view.get(3),
        view.export('csv', description),
        view.export('json', description),
        view.choices(),
      ]);
      expect(replies[0].status).toBe(200);
      return replies.map(({ status, text }) => `${status} ${text}`);
    };
    const property = fc.asyncProperty(
      request,
      fc.array(hiddenChange, { minLength: 2, maxLength: 4 }),
      async (asked, changes) => {
        const before = await everything(asked);
        for (const change of changes) await site.sql(change);
        expect(await everything(asked)).toEqual(before);
      },
    );
    await fc.assert(property, { seed: 2031, numRuns: Number(process.env.HIDDEN_DATA_RUNS ?? 30) });
  });
});
