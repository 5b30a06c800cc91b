// Random schemas with rows, for the property tests of the write path.

export function randomFrom(seed) {
  let state = seed * 2_654_435_761 + 1;
  const below = (limit) => {
    state = (Math.imul(state, 1_103_515_245) + 12_345) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return { below, pick: (list) => list[below(list.length)], chance: (percent) => below(100) < percent };
}

const IDS = [1, 2, 3, 4];

/** What a foreign key can refer to, and the values that each row has there. */
const candidateKeys = ({ shape }) => [
  ...(shape === 'keyless' ? [] : [shape === 'composite' ? ['id', 'part'] : ['id']]),
  ...(shape === 'keyless' ? [] : [['code']]),
];

function randomLink(random, dialect, tables, table, number) {
  const parent = random.pick(tables.filter(({ shape }) => shape !== 'keyless'));
  // A link that is unique can be referred to in its turn, which chains ON UPDATE to ON DELETE SET NULL.
  const references = random.pick([
    ...candidateKeys(parent),
    ...parent.links.filter(({ isUnique }) => isUnique).map(({ columns }) => columns),
  ]);
  const isRequired = parent.index < table.index && !references[0].startsWith('l') && random.chance(30);
  const isUnique = table.shape !== 'keyless' && references.length === 1 && random.chance(25);
  const actions = ['CASCADE', 'CASCADE', 'CASCADE', 'NO ACTION', ...(isRequired ? [] : ['SET NULL', 'SET NULL'])];
  if (dialect !== 'mysql' && !isRequired && !isUnique) actions.push('SET DEFAULT');
  const columns = references.map((_, place) => `l${number}_${place}`);
  return {
    parent,
    references,
    columns,
    isRequired,
    isUnique,
    onDelete: random.pick(actions),
    onUpdate: random.pick(actions),
  };
}

/** Tables named `<prefix>0`, `<prefix>1` and so on, which refer to each other in any direction. */
export function randomSchema(random, dialect, prefix) {
  const tables = Array.from({ length: 2 + random.below(3) }, (_, index) => ({
    index,
    name: `${prefix}${index}`,
    shape: index === 0 ? 'plain' : random.pick(['plain', 'plain', 'plain', 'composite', 'keyless']),
    links: [],
  }));
  for (const table of tables) {
    for (let number = random.below(3); number >= 0; number -= 1)
      table.links.push(randomLink(random, dialect, tables, table, number));
    // A child whose key is its parent's.
    const parent = tables[random.below(table.index)];
    if (table.index > 0 && table.shape !== 'keyless' && parent.shape === 'plain' && random.chance(30))
      table.links.push({
        parent,
        references: ['id'],
        columns: ['id'],
        isKey: true,
        onDelete: 'CASCADE',
        onUpdate: 'CASCADE',
      });
    table.rows = IDS.map((id) => ({
      id,
      part: 1,
      code: table.shape === 'keyless' ? null : id * 10,
      note: random.below(3),
    }));
  }
  const links = tables.flatMap((table) =>
    table.links.filter(({ isKey }) => !isKey).map((link) => ({ table, ...link })),
  );
  for (const { table, parent, references, columns, isRequired, isUnique } of links) {
    const shift = random.below(IDS.length);
    for (const [place, row] of table.rows.entries()) {
      const target = parent.rows[isUnique ? (place + shift) % IDS.length : random.below(IDS.length)];
      const isEmpty = !isRequired && random.chance(30);
      for (const [at, column] of columns.entries()) row[column] = isEmpty ? null : (target[references[at]] ?? null);
    }
  }
  if (random.chance(25))
    random.pick(tables).trigger = { on: random.pick(['UPDATE', 'DELETE']), refuses: random.chance(30) };
  return tables;
}

export const tallyOf = ([first]) => ({ name: `${first.name}_tally` });

/** It counts in a table of its own, or refuses the rows whose note is 2. */
function triggerOf({ name, trigger: { on, refuses } }, tally, dialect) {
  const count = `UPDATE ${tally.name} SET n = n + 1;`;
  const head = `CREATE TRIGGER ${name}_t ${refuses ? 'BEFORE' : 'AFTER'} ${on} ON ${name} FOR EACH ROW`;
  if (dialect === 'sqlite')
    return `${head} BEGIN ${refuses ? "SELECT RAISE(ABORT, 'No') WHERE old.note = 2;" : count} END`;
  const body = refuses
    ? `IF old.note = 2 THEN ${dialect === 'mysql' ? "SIGNAL SQLSTATE '45000'" : "RAISE 'No'"}; END IF;`
    : count;
  if (dialect === 'mysql') return `${head} BEGIN ${body} END`;
  return `CREATE FUNCTION ${name}_f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${body} RETURN coalesce(new, old); END $$;
    ${head} EXECUTE FUNCTION ${name}_f()`;
}

/** The rows go in before the foreign keys hold, since they may form circles. */
export function scriptOf(tables, dialect) {
  const reference = ({ parent, references, columns, onDelete, onUpdate }) =>
    `FOREIGN KEY (${columns.join()}) REFERENCES ${parent.name} (${references.join()}) ON DELETE ${onDelete} ON UPDATE ${onUpdate}`;
  const keys = {
    plain: ['PRIMARY KEY (id)', 'UNIQUE (code)'],
    composite: ['PRIMARY KEY (id, part)', 'UNIQUE (code)'],
    keyless: [],
  };
  const statements = tables.flatMap(({ name, shape, links, rows }) => {
    const own = links.flatMap(({ columns, isKey, isRequired, isUnique }) =>
      isKey ? [] : columns.map((column) => `${column} INT${isRequired ? ' NOT NULL' : ''}${isUnique ? ' UNIQUE' : ''}`),
    );
    const parts = [
      'id INT NOT NULL, part INT NOT NULL, code INT, note INT',
      ...own,
      ...keys[shape],
      ...(dialect === 'sqlite' ? links.map(reference) : []),
    ];
    const values = rows.map((row) => `(${Object.values(row).map(String).join()})`);
    return [
      `CREATE TABLE ${name} (${parts.join(', ')})`,
      `INSERT INTO ${name} (${Object.keys(rows[0]).join()}) VALUES ${values.join()}`,
    ];
  });
  const tally = tallyOf(tables);
  statements.push(
    `CREATE TABLE ${tally.name} (n INT); INSERT INTO ${tally.name} VALUES (0)`,
    ...tables.filter(({ trigger }) => trigger).map((table) => triggerOf(table, tally, dialect)),
  );
  const added = tables.flatMap(({ name, links }) => links.map((link) => `ALTER TABLE ${name} ADD ${reference(link)}`));
  return `${(dialect === 'sqlite' ? ['PRAGMA foreign_keys = OFF', ...statements] : [...statements, ...added]).join(';\n')};`.replace(
    /^PRAGMA/,
    '; PRAGMA',
  );
}

export async function dumpOf(site, tables) {
  const dump = {};
  for (const { name } of tables)
    dump[name] = (await site.sql(`SELECT * FROM ${name}`)).map((row) => JSON.stringify(row)).toSorted();
  return dump;
}

export const idsOf = ({ shape }, dump) =>
  dump
    .map((row) => JSON.parse(row))
    .map(({ id, part }) => (shape === 'composite' ? JSON.stringify([id, part]) : String(id)));

/** A delete of one or two records, or a change of something that others may refer to. */
export function randomWrite(random, tables, dump) {
  const table = random.pick(tables.filter(({ shape }) => shape !== 'keyless'));
  const ids = idsOf(table, dump[table.name]);
  const some = [...new Set(Array.from({ length: 1 + random.below(3) }, () => random.pick(ids)))];
  if (random.chance(50)) return { table, ids: some };
  if (random.chance(20)) return { table, ids: some, values: { note: random.below(3) } };
  const unique = table.links
    .filter(({ isUnique, isRequired }) => isUnique && !isRequired)
    .map(({ columns }) => ({ [columns[0]]: null }));
  return {
    table,
    ids: [random.pick(ids)],
    values: random.pick([{ id: 77 }, { code: 770 }, { code: null }, { id: 78, code: 780 }, ...unique]),
  };
}

export function send(client, { table, ids, values }) {
  const view = client.view(`com_db/${table.name}`);
  if (!values) return view.task('remove', { ids });
  return ids.length > 1 ? view.task('edit', { ids, params: values }) : view.update(ids[0], values);
}
