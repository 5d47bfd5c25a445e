import { describe, expect, test } from 'vitest';
import { integer, name, statementOf, string } from '../testing/parsing.js';

const same = (text: string, plain: string) => {
  expect(statementOf(text)).toStrictEqual(statementOf(plain));
};
const hasTree = (text: string, tree: object) => expect(statementOf(text)).toMatchObject(tree);
const column = (columnName: string, ...path: string[]) => ({ name: columnName, path });
const one = integer(1);

describe('queries', () => {
  test.each([
    ['((SELECT 1))', 'SELECT 1'],
    ['SELECT ALL a b FROM t u', 'SELECT a AS b FROM t AS u'],
    ['SELECT a OFFSET 2 ROWS FETCH NEXT 3 ROWS ONLY', 'SELECT a LIMIT 3 OFFSET 2'],
    ['SELECT a FROM t FETCH FIRST ROW ONLY', 'SELECT a FROM t LIMIT 1'],
    ['SELECT a OFFSET 2 LIMIT ALL', 'SELECT a OFFSET 2'],
    ['SELECT 1 UNION SELECT 2 INTERSECT SELECT 3', 'SELECT 1 UNION (SELECT 2 INTERSECT SELECT 3)'],
    [
      'SELECT 1 UNION SELECT 2 EXCEPT SELECT 3',
      '(SELECT 1 UNION DISTINCT SELECT 2) EXCEPT SELECT 3',
    ],
    [
      'SELECT * FROM a JOIN b ON p CROSS JOIN c',
      'SELECT * FROM (a INNER JOIN b ON p) CROSS JOIN c',
    ],
    ['SELECT * FROM a JOIN b JOIN c ON p ON q', 'SELECT * FROM a JOIN (b JOIN c ON p) ON q'],
    ['SELECT * FROM ((SELECT 1)) t, LATERAL f(a)', 'SELECT * FROM (SELECT 1) t, f(a)'],
    [
      'WITH w AS MATERIALIZED (SELECT 1) INSERT INTO t SELECT 2',
      'INSERT INTO t (WITH w AS (SELECT 1) SELECT 2)',
    ],
  ])('%s is %s', same);

  test.each([
    [
      'SELECT 1 UNION ALL SELECT 2 UNION ALL SELECT 3 LIMIT 1',
      { body: { all: true, operands: [{}, {}, {}] }, limit: one },
    ],
    [
      '(SELECT 1 LIMIT 1) ORDER BY 1',
      { body: { kind: 'query', limit: one }, orderBy: [{ expression: one }] },
    ],
    [
      'SELECT DISTINCT ON (a) s.t.* GROUP BY ALL',
      {
        body: {
          distinct: false,
          distinctOn: [name('a')],
          items: [{ qualifier: ['s', 't'] }],
          groupBy: 'all',
        },
      },
    ],
    [
      'SELECT 1 FROM t WINDOW w AS (PARTITION BY a)',
      {
        body: {
          from: [{ alias: undefined }],
          windows: [{ name: 'w', window: { base: undefined } }],
        },
      },
    ],
    [
      'SELECT 1 FROM f(1) g (x) NATURAL FULL JOIN LATERAL (VALUES (1)) v',
      {
        body: {
          from: [
            {
              type: 'full',
              condition: { kind: 'natural' },
              left: { kind: 'function', alias: { name: 'g', columns: ['x'] } },
              right: { lateral: true },
            },
          ],
        },
      },
    ],
  ])('%s', hasTree);
});

describe('writes', () => {
  test.each([
    [
      "INSERT INTO s.t (a, o['k']) VALUES (1, DEFAULT) ON CONFLICT (a) DO UPDATE SET b = excluded.b RETURNING *",
      {
        table: ['s', 't'],
        columns: [column('a'), column('o', 'k')],
        source: { body: { rows: [[one, { kind: 'default' }]] } },
        onConflict: {
          columns: [column('a')],
          assignments: [{ target: name('b'), value: name('excluded', 'b') }],
        },
        returning: [{ kind: 'star' }],
      },
    ],
    [
      'INSERT INTO t DEFAULT VALUES ON CONFLICT DO NOTHING',
      { source: undefined, onConflict: { assignments: [] } },
    ],
    ['INSERT INTO t SELECT a FROM u RETURNING (b)', { returning: [{ expression: name('b') }] }],
    ['INSERT INTO t SELECT a RETURNING b', { returning: [{ expression: name('b') }] }],
    [
      'UPDATE t u SET a[1] = DEFAULT WHERE b',
      {
        alias: 'u',
        assignments: [{ target: { kind: 'subscript' }, value: { kind: 'default' } }],
        where: name('b'),
      },
    ],
    [
      'DELETE FROM t RETURNING a',
      { kind: 'delete', alias: undefined, returning: [{ expression: name('a') }] },
    ],
    [
      "COPY t (a) PARTITION (p = 1) FROM 'f' WITH (format = 'csv') RETURN SUMMARY",
      {
        kind: 'copyFrom',
        table: { partition: [{ column: name('p'), value: one }] },
        columns: [column('a')],
        source: { uri: string('f') },
        options: [{ name: 'format', value: string('csv') }],
        returnSummary: true,
      },
    ],
    [
      "COPY t WHERE a TO DIRECTORY 'd'",
      { source: { where: name('a') }, target: { kind: 'directory', uri: string('d') } },
    ],
    [
      'COPY (SELECT 1) TO STDOUT (FORCE_QUOTE (a))',
      {
        source: { kind: 'query' },
        target: { kind: 'stdout' },
        options: [{ value: { elements: [string('a')] } }],
      },
    ],
    ['COPY t FROM STDIN', { source: { kind: 'stdin' }, options: [] }],
  ])('%s', hasTree);

  test.each([
    [
      "COPY t FROM STDIN WITH CSV HEADER NULL AS ''",
      "COPY t FROM STDIN (FORMAT csv, HEADER, NULL '')",
    ],
    ["COPY t TO 'f' (HEADER true)", "COPY t TO 'f' WITH (header = true)"],
  ])('%s is %s', same);
});

describe('definitions', () => {
  test.each([
    [
      'CREATE TABLE IF NOT EXISTS t (a SERIAL PRIMARY KEY, b int DEFAULT 1 NOT NULL, c AS a + 1 STORED)',
      {
        ifNotExists: true,
        elements: [
          { type: { name: 'serial' }, constraints: [{ kind: 'primaryKey' }] },
          { constraints: [{ kind: 'default', expression: one }, { kind: 'notNull' }] },
          { type: undefined, constraints: [{ kind: 'generated' }] },
        ],
      },
    ],
    [
      'CREATE TABLE t (a bigint GENERATED ALWAYS AS IDENTITY, o OBJECT(STRICT) AS (k text INDEX OFF), g OBJECT AS (o))',
      {
        elements: [
          { constraints: [{ kind: 'identity', always: true }] },
          {
            type: {
              policy: 'strict',
              columns: [{ name: 'k', constraints: [{ kind: 'indexOff' }] }],
            },
          },
          { type: { columns: [] }, constraints: [{ kind: 'generated' }] },
        ],
      },
    ],
    [
      "CREATE TABLE t (CONSTRAINT k PRIMARY KEY (o['a']), CHECK (a), INDEX i USING FULLTEXT (a))",
      {
        elements: [
          { kind: 'primaryKey', name: 'k', columns: [column('o', 'a')] },
          { kind: 'check', name: undefined },
          { kind: 'index', name: 'i', method: 'fulltext' },
        ],
      },
    ],
    [
      'CREATE TABLE t () CLUSTERED BY (a) INTO 1 SHARDS PARTITIONED BY (b) WITH (blocks.read = 1)',
      {
        clusteredBy: column('a'),
        shards: one,
        partitionedBy: [column('b')],
        options: [{ name: 'blocks.read', value: one }],
      },
    ],
    [
      'CREATE TABLE t (LIKE u EXCLUDING DEFAULTS)',
      {
        kind: 'createTableLike',
        source: ['u'],
        likeOptions: [{ including: false, property: 'defaults' }],
      },
    ],
    [
      'CREATE TABLE t AS (SELECT 1)',
      { kind: 'createTableAs', query: { body: { kind: 'select' } } },
    ],
    [
      'ALTER TABLE ONLY t SET (a = 1) WITH (timeout = 1)',
      { only: true, action: { parameters: [{ name: 'a' }], options: [{ name: 'timeout' }] } },
    ],
    [
      'ALTER TABLE t PARTITION (p = 1) RESET ("a.b", c.d)',
      { action: { parameters: ['a.b', 'c.d'] } },
    ],
    [
      "ALTER TABLE t ADD o['k'] int, ADD COLUMN b text",
      { action: { columns: [column('o', 'k'), column('b')] } },
    ],
    [
      'ALTER TABLE t DROP IF EXISTS a, DROP COLUMN b',
      { action: { columns: [{ ifExists: true }, { ifExists: false }] } },
    ],
    [
      'ALTER TABLE t RENAME a TO b',
      { action: { renames: [{ from: column('a'), to: column('b') }] } },
    ],
    ['ALTER TABLE t RENAME TO u', { action: { kind: 'rename', to: ['u'] } }],
    ['ALTER TABLE t ALTER a SET DEFAULT 1', { action: { kind: 'setDefault', expression: one } }],
    [
      'ALTER TABLE t ALTER COLUMN a DROP DEFAULT',
      { action: { kind: 'setDefault', expression: undefined } },
    ],
    ['ALTER TABLE t DROP CONSTRAINT c', { action: { kind: 'dropConstraint', name: 'c' } }],
    ['ALTER TABLE t CLOSE', { action: { kind: 'close' } }],
    ['ALTER CLUSTER SWAP TABLE a TO b', { kind: 'swapTable', source: ['a'], target: ['b'] }],
    [
      'DROP VIEW IF EXISTS a, s.b',
      { kind: 'dropView', ifExists: true, names: [['a'], ['s', 'b']] },
    ],
    ['TRUNCATE t', { kind: 'truncate', names: [['t']] }],
    ['CREATE OR REPLACE VIEW v (a) AS SELECT 1', { orReplace: true, columns: ['a'] }],
    ['CREATE SCHEMA s', { kind: 'createSchema', name: 's', ifNotExists: false }],
    ['DROP SCHEMA s CASCADE', { kind: 'dropSchema', names: ['s'], cascade: true }],
    [
      "CREATE ANALYZER a (TOKENIZER t WITH (type = 'ngram') TOKEN_FILTERS (f, g), CHAR_FILTERS (h))",
      {
        tokenizer: { name: 't', options: [{ name: 'type' }] },
        tokenFilters: [{ name: 'f' }, { name: 'g' }],
        charFilters: [{ name: 'h' }],
      },
    ],
    [
      'CREATE ANALYZER a EXTENDS b WITH (size = 1)',
      { parent: 'b', options: [{ name: 'size', value: one }] },
    ],
    ['DROP ANALYZER a', { kind: 'dropAnalyzer', name: 'a' }],
  ])('%s', hasTree);
});

describe('commands', () => {
  test.each([
    ['EXPLAIN ANALYZE VERBOSE (SELECT 1)', 'EXPLAIN (ANALYZE, VERBOSE) SELECT 1'],
    ["SET TIME ZONE 'UTC'", 'SET SESSION timezone TO "UTC"'],
    ['SET TIME ZONE LOCAL', 'SET timezone = DEFAULT'],
    ['SET SESSION AUTHORIZATION ann', "SET session_authorization = 'ann'"],
    ['SHOW TRANSACTION ISOLATION LEVEL', 'SHOW transaction_isolation'],
    ['SHOW COLUMNS IN t FROM s', 'SHOW COLUMNS FROM s.t'],
    ['END WORK', 'COMMIT'],
    ['ABORT', 'ROLLBACK TRANSACTION'],
    ['FETCH c', 'FETCH FORWARD 1 FROM c'],
    ['FETCH LAST IN c', 'FETCH ABSOLUTE -1 c'],
    ['MOVE PRIOR c', 'MOVE BACKWARD c'],
    ['DISCARD TEMP', 'DISCARD TEMPORARY'],
  ])('%s is %s', same);

  test.each([
    [
      'EXPLAIN (COSTS false) DELETE FROM t',
      { options: [{ name: 'costs', value: { value: false } }], statement: { kind: 'delete' } },
    ],
    [
      'REFRESH TABLE a, b PARTITION (p = 1)',
      { tables: [{ partition: [] }, { partition: [{ value: one }] }] },
    ],
    [
      'OPTIMIZE TABLE a WITH (flush)',
      { kind: 'optimize', options: [{ name: 'flush', value: undefined }] },
    ],
    ['ANALYZE', { kind: 'analyze', names: [] }],
    ["KILL 'j'", { job: string('j') }],
    ['KILL ALL', { job: undefined }],
    ['SHOW ALL', { kind: 'showSetting', name: undefined }],
    ["SHOW TABLES IN s LIKE 'a%'", { kind: 'showTables', schema: 's', like: 'a%' }],
    ['SHOW SCHEMAS', { kind: 'showSchemas', where: undefined }],
    ['SHOW CREATE TABLE t', { kind: 'showCreateTable', name: ['t'] }],
    [
      "SET LOCAL a.b TO on, 'x', -1",
      { scope: 'local', name: 'a.b', values: [string('on'), string('x'), integer(-1)] },
    ],
    [
      'SET GLOBAL PERSISTENT a.b = 1, "c.d" TO e',
      {
        persistent: true,
        settings: [
          { name: 'a.b', value: one },
          { name: 'c.d', value: string('e') },
        ],
      },
    ],
    ['RESET GLOBAL a.b, c', { kind: 'resetGlobal', names: ['a.b', 'c'] }],
    ['RESET ALL', { kind: 'reset', name: undefined }],
    [
      'SET SESSION CHARACTERISTICS AS TRANSACTION READ ONLY',
      { scope: 'session', modes: { readOnly: true } },
    ],
    [
      'BEGIN ISOLATION LEVEL READ COMMITTED READ WRITE, NOT DEFERRABLE',
      { kind: 'begin', modes: { isolation: 'read committed', readOnly: false, deferrable: false } },
    ],
    ['START TRANSACTION', { kind: 'startTransaction', modes: { readOnly: undefined } }],
    [
      'DECLARE c NO SCROLL CURSOR WITH HOLD FOR SELECT 1',
      { cursor: 'c', scroll: false, hold: true },
    ],
    ['FETCH BACKWARD ALL FROM c', { direction: 'backward', count: Infinity }],
    ['CLOSE ALL', { kind: 'close', cursor: undefined }],
    ['DEALLOCATE PREPARE p', { kind: 'deallocate', name: 'p' }],
  ])('%s', hasTree);
});
