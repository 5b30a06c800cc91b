// For each database: a column type, then pairs of an SQL literal and its value on the wire.

const bytes = (...numbers) => ({ $base64: Buffer.from(numbers).toString('base64') });
const long = 'x'.repeat(1100);

const everywhere = [
  ['VARCHAR(40)', ["'two\r\nlines '", 'two\r\nlines '], ["'🏯 d\\e ''?'' :x'", "🏯 d\\e '?' :x"], ["'007'", '007']],
  ['TEXT', [`'${long}b'`, `${long}b`], [`'${long}a'`, `${long}a`]],
  [
    'BIGINT',
    ['-9223372036854775808', '-9223372036854775808'],
    ['9007199254740991', 9007199254740991],
    ['9007199254740993', '9007199254740993'],
  ],
  ['DECIMAL(10,3)', ['-0.5', '-0.500'], ['1234567.891', '1234567.891'], ['0', '0.000']],
  ['DOUBLE PRECISION', ['0.30000000000000004', 0.1 + 0.2], ['-1e300', -1e300], ['2e-300', 2e-300]],
  ['BOOLEAN', ['true', true], ['false', false]],
  ['DATE', ["'1000-01-01'", '1000-01-01'], ["'9999-12-31'", '9999-12-31']],
  ['TIME(6)', ["'00:00:00'", '00:00:00'], ["'23:59:59.000001'", '23:59:59.000001']],
  [
    'DATETIME(6)',
    ["'2031-03-30 02:30:00'", '2031-03-30T02:30:00'],
    ["'1969-12-31 23:59:59.999999'", '1969-12-31T23:59:59.999999'],
  ],
  [
    'JSON',
    [`'[1,{"a.b":null}]'`, [1, { 'a.b': null }]],
    [`'"text"'`, 'text'],
    [`'{"__proto__":"é"}'`, JSON.parse('{"__proto__":"é"}')],
    ["'false'", false],
    [`'"12"'`, '12'],
    ["'12'", 12],
  ],
];

export const writableTypes = {
  sqlite: [
    ...everywhere,
    ['BLOB', ["x'00ff'", bytes(0, 255)], ["x''", bytes()]],
    ['TIMESTAMPTZ', ["'2031-03-01 04:00:00Z'", '2031-03-01T04:00:00Z']],
    ['UUID', ["'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'", 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11']],
    ['NUMERIC', ['1.25', '1.25'], ['9007199254740993', '9007199254740993']],
    ['', ["'word'", 'word'], ["'12'", '12']],
  ],
  postgres: [
    ...everywhere,
    ['BYTEA', ["'\\x00ff'", bytes(0, 255)], ["''", bytes()]],
    [
      'TIMESTAMPTZ',
      ["'2031-03-01 09:30:00.25+05:30'", '2031-03-01T04:00:00.25Z'],
      ["'1800-01-01 00:00Z'", '1800-01-01T00:00:00Z'],
    ],
    ['UUID', ["'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'", 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11']],
    ['NUMERIC', ['123456789012345678901234567890.000000000001', '123456789012345678901234567890.000000000001']],
    ['NUMERIC(5,-2)', ['12300', '12300']],
    ['REAL', ['0.1', 0.1], ['16777216', 16_777_216]],
    ['CHAR(4)', ["'ab'", 'ab']],
    ['JSONB', [`'{"b": [1.5, null], "a": "é"}'`, { a: 'é', b: [1.5, null] }], ["'0'", 0]],
    ['mood', ["'sad'", 'sad'], ["'it''s, \"ok\"'", 'it\'s, "ok"']],
    ['feeling', ["'sad'", 'sad'], ["'fine'", 'fine']],
    ['price', ['1.5', '1.50']],
    ['TEXT COLLATE blind', ["'Hello'", 'Hello'], ["'world'", 'world']],
    ['TEXT[]', [`ARRAY['x,y', NULL, 'NULL', '', 'q"\\ {}']`, ['x,y', null, 'NULL', '', 'q"\\ {}']], ["'{}'", []]],
    ['VARCHAR(3)[]', ["'{abc}'", ['abc']]],
    [
      'BIGINT[]',
      [
        "'{{1,2},{3,9007199254740993}}'",
        [
          [1, 2],
          [3, '9007199254740993'],
        ],
      ],
    ],
    ['mood[]', ["'{sad,fine}'", ['sad', 'fine']]],
    ['price[]', ["'{1.5}'", ['1.50']]],
    ['JSONB[]', [`ARRAY['{"a": 1}', '[1]', '"x"']::jsonb[]`, [{ a: 1 }, [1], 'x']]],
    ['BYTEA[]', [`ARRAY['\\x00ff']::bytea[]`, [bytes(0, 255)]]],
    ['TIMESTAMPTZ[]', [`'{"2031-03-01 09:30+05:30"}'`, ['2031-03-01T04:00:00Z']]],
    ['BOOLEAN[]', ["'{t,f}'", [true, false]]],
  ],
  mysql: [
    ...everywhere,
    ['BLOB', ["x'00ff'", bytes(0, 255)], ["x''", bytes()]],
    ['BINARY(3)', ["x'00ff'", bytes(0, 255, 0)]],
    ['TIMESTAMP(2) NULL', ["'2031-03-01 04:00:00.25'", '2031-03-01T04:00:00.25Z']],
    [
      'BIGINT UNSIGNED',
      ['18446744073709551615', '18446744073709551615'],
      ['18446744073709551614', '18446744073709551614'],
    ],
    ['INT(5) ZEROFILL', ['42', 42]],
    ['DECIMAL(65,30)', [`1${'0'.repeat(30)}.${'0'.repeat(29)}1`, `1${'0'.repeat(30)}.${'0'.repeat(29)}1`]],
    ['FLOAT', ['0.1', 0.1], ['16777216', 16_777_216]],
    ['BIT(1)', ["b'0'", false], ["b'1'", true]],
    ['BIT(64)', ['18446744073709551615', '18446744073709551615'], ['5', 5]],
    ['YEAR', ['2031', 2031], ['1901', 1901]],
    ['TIME', ["'-838:59:59'", '-838:59:59'], ["'100:00:00'", '100:00:00'], ["'20:00:00'", '20:00:00']],
    [
      "ENUM('z', '2', 'it''s, ok', 'a\\b', '1')",
      ["'z'", 'z'],
      ["'1'", '1'],
      ["'it''s, ok'", "it's, ok"],
      ["'a\\b'", 'a\\b'],
    ],
    ["SET('b', 'a', 'é')", ["'a,b'", ['b', 'a']], ["''", []], ["'é'", ['é']]],
    ['VARCHAR(9) CHARACTER SET latin1', ["'Søren €'", 'Søren €'], ["'plain'", 'plain']],
    ['VARCHAR(9) CHARACTER SET utf8mb3', ["'東京'", '東京']],
    ['VARCHAR(9) CHARACTER SET utf16', ["'東🏯'", '東🏯']],
    ['VARCHAR(9) COLLATE utf8mb4_bin', ["'a'", 'a'], ["'A'", 'A']],
    ['TEXT CHARACTER SET cp1251', ["'Москва'", 'Москва']],
    [
      'UUID',
      ["'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'", 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'],
      ["'00eebc99-9c0b-1ef8-bb6d-ffb9bd380a11'", '00eebc99-9c0b-1ef8-bb6d-ffb9bd380a11'],
    ],
  ],
};

/** Types that are shown as read-only text. */
export const unknownTypes = {
  sqlite: [['GEOMETRY', ["'POINT(1 2)'", 'POINT(1 2)'], ['7', '7']]],
  postgres: [
    ['POINT', ["'(1,2.5)'", '(1,2.5)'], ["'(0,0)'", '(0,0)']],
    ['XML', ["'<a>é</a>'", '<a>é</a>']],
    ['INTERVAL', ["'1 mon 2 hours'", '1 mon 02:00:00']],
    ['INET', ["'192.0.2.1/24'", '192.0.2.1/24']],
    ['INT4RANGE', ["'[1,5]'", '[1,6)']],
    ['BIT(3)', ["b'101'", '101']],
    ['MONEY', ['1.5', '$1.50']],
    ['TIMETZ', ["'09:30+02'", '09:30:00+02']],
    ['pair', ["ROW(1, 'a b')", '(1,"a b")'], ['ROW(NULL, NULL)', '(,)']],
    ['POINT[]', [`'{"(1,2)"}'`, '{"(1,2)"}']],
  ],
  mysql: [
    [
      'POINT',
      ["ST_GeomFromText('POINT(1 2.5)')", 'POINT(1 2.5)'],
      ["ST_GeomFromText('POINT(0.1 3)', 4326)", 'SRID=4326;POINT(0.1 3)'],
    ],
    ['INET6', ["'2001:db8::1'", '2001:db8::1']],
  ],
};

/** Stored values that their column's type does not lead one to expect. */
export const strayValues = {
  sqlite: [
    ['INTEGER', ["'many'", 'many'], ['1.5', 1.5], ['2', 2]],
    [
      'DATETIME',
      ['1930000000', '2031-02-27T23:06:40'],
      ["'2031-03-01T09:30:00+02:00'", '2031-03-01T07:30:00'],
      ["'soon'", 'soon'],
    ],
    ['DECIMAL(5,2)', ['1.005', '1.005']],
    ['BOOLEAN', ["'t'", true], ['4', 4]],
    ['REAL', ['9e999', 'Infinity']],
    ['JSON', ["'{broken'", '{broken']],
    ['TEXT', ["x'00ff'", bytes(0, 255)], ["'a' || char(0) || 'b'", 'a\0b']],
  ],
  postgres: [
    ['TIMESTAMP', ["'infinity'", 'infinity'], ["'0044-03-15 12:00 BC'", '0044-03-15 12:00:00 BC']],
    ['NUMERIC', ["'NaN'", 'NaN'], ['1.50', '1.50'], ['1.5', '1.5']],
    ['FLOAT8', ["'NaN'", 'NaN'], ["'-Infinity'", '-Infinity']],
    ['INT[]', ["'[0:1]={7,8}'", [7, 8]]],
    ['JSON', [`'{"b":  1, "b": 2}'`, { b: 2 }], ["'null'", null]],
  ],
  mysql: [
    ['DATETIME', ["'0000-00-00 00:00:00'", null], ["'2031-00-00 00:00:00'", '2031-00-00T00:00:00']],
    ['TIMESTAMP NULL', ["'0000-00-00 00:00:00'", null]],
    ['DATE', ["'0000-00-00'", null], ["'2031-03-00'", '2031-03-00']],
    ['TINYINT(1)', ['4', 4], ['-1', -1]],
    ['YEAR', ['0', 0]],
  ],
};

export const preludes = {
  sqlite: '',
  postgres: `
    CREATE TYPE mood AS ENUM ('sad', 'it''s, "ok"', 'fine');
    CREATE DOMAIN feeling AS mood;
    CREATE DOMAIN price AS NUMERIC(6,2) CHECK (VALUE > 0);
    CREATE TYPE pair AS (n INT, t TEXT);
    CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false);`,
  mysql: "SET time_zone = '+00:00';",
};
