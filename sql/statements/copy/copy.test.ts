import { dirname } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { type TestClient, TestDatabase } from '../../testing/test-database.js';

let database: TestDatabase;
let client: TestClient;

beforeAll(async () => {
  database = await TestDatabase.start(3);
  client = database.connect(0);
});

const diskOf = (node: number) => database.cluster.nodes[node]!.disk;
const list = (directory: string) => database.cluster.run(diskOf(0).list(directory));

async function save(path: string, text: string, node = 0) {
  const write = async () => {
    await diskOf(node).makeDirectory(dirname(path));
    const file = await diskOf(node).create(path);
    await file.write(0, [Buffer.from(text)]);
    await file.close();
  };
  await database.cluster.run(write());
}

const countOf = async (text: string) => (await client.run(text)).rowCount;
const create = (name: string, columns: string, rest = '') =>
  client.run(`CREATE TABLE ${name} (${columns}) CLUSTERED INTO 2 SHARDS ${rest}`);

describe('COPY FROM', () => {
  test('reads each file of globs and lists once', async () => {
    await create('once', 'n INT');
    await save('/once/a b/1.csv', 'n\n1');
    await save('/once/c/2.json', '{"n":2}');
    await save('/once/c/deeper/3.csv', 'n\n3');
    expect(await countOf("COPY once FROM ['/once/*/*', 'file:///once/a%20b/1.csv']")).toBe(2);
    expect((await client.run('COPY once FROM ?', [['/once/c/d*p*r/*.csv']])).rowCount).toBe(1);
    expect(await client.rows('SELECT n FROM once ORDER BY n')).toEqual([[1], [2], [3]]);
  });

  test('writes nothing if a path matches no file', async () => {
    await create('absent', 'n INT');
    await save('/absent/1.csv', 'n\n1');
    await expect(
      client.run("COPY absent FROM ['/absent/1.csv', '/absent/*.json']"),
    ).rejects.toThrow(
      'COPY wrote 0 rows and could not read 1 file. /absent/*.json (No file matches)',
    );
    await expect(client.run("COPY absent FROM '/absent'")).rejects.toThrow('Add /* to read');
    expect(await client.rows('SELECT * FROM absent')).toEqual([]);
  });

  test('imports a file that all nodes see once, and misses none that only one has', async () => {
    await create('spread', 'n INT');
    for (const node of [0, 1, 2]) await save('/spread/all.csv', 'n\n1', node);
    expect(await countOf("COPY spread FROM '/spread/*'")).toBe(1);
    await save('/spread/own.csv', 'n\n2', 1);
    await expect(client.run("COPY spread FROM '/spread/*'")).rejects.toThrow(/own.csv on node/);
    await save('/spread/own.csv', 'n\n3', 0);
    await expect(client.run("COPY spread FROM '/spread/o*'")).rejects.toThrow('is not the same as');
    const { name } = database.cluster.nodes[0]!.cluster.node;
    const filtered = `COPY spread FROM '/spread/o*' WITH (node_filters = {name = '${name}'})`;
    expect(await countOf(filtered)).toBe(1);
    await expect(database.connect(1).run(filtered)).rejects.toThrow('rules out this one');
    await database.connect(1).run("COPY spread FROM '/spread/o*' WITH (shared = true)");
    expect(await client.rows('SELECT n FROM spread ORDER BY n')).toEqual([[1], [2], [3]]);
  });

  test('says which rows it rejected, in an error or a summary', async () => {
    await create('strict_rows', 'id INT PRIMARY KEY, n INT CHECK (n > 0)');
    await save('/bad.csv', 'id,n\n1,1\n2,many\n3,0\n1,5\n4,many\n5,1');
    await expect(client.run("COPY strict_rows FROM '/bad.csv'")).rejects.toThrow(
      'COPY wrote 2 rows and rejected 4 rows. /bad.csv, line 3: Cannot cast value `many` to type ' +
        '`integer`, in column n. /bad.csv, line 4: Failed CONSTRAINT',
    );
    const summary = await client.rows(
      "COPY strict_rows FROM ['/bad.csv', '/none.csv'] WITH (overwrite_duplicates = true) RETURN SUMMARY",
    );
    expect(summary.map((row) => row.slice(1, 4))).toEqual([
      ['file:///bad.csv', 3, 3],
      ['file:///none.csv', null, null],
    ]);
    expect(Object.values(summary[0]![4]!)).toEqual([
      { count: 2, line_numbers: [3, 6] },
      { count: 1, line_numbers: [4] },
    ]);
    expect(await client.rows('SELECT n FROM strict_rows ORDER BY id')).toEqual([[5], [1]]);
  });

  test('names the first duplicate key, and counts the others together', async () => {
    await create('again', 'id INT PRIMARY KEY');
    await save('/again.csv', 'id\n7\n8\n9');
    await client.run("COPY again FROM '/again.csv'");
    const [summary] = await client.rows("COPY again FROM '/again.csv' RETURN SUMMARY");
    expect(Object.entries(summary![4]!)).toEqual([
      [expect.stringMatching(/exists already: id = 7$/), { count: 1, line_numbers: [2] }],
      [expect.stringContaining('overwrite_duplicates'), { count: 2, line_numbers: [3, 4] }],
    ]);
  });

  test('keeps a summary small, and stops early with fail_fast', async () => {
    await create('noisy', 'n INT');
    const lines = Array.from({ length: 200 }, (_, n) => (n % 2 === 0 ? n : `x${n}`));
    await save('/noisy.csv', `n\n${lines.join('\n')}`);
    const [, , written, rejected, errors] = (
      await client.rows("COPY noisy FROM '/noisy.csv' WITH (bulk_size = 30) RETURN SUMMARY")
    )[0]!;
    expect([written, rejected, Object.keys(errors!).length]).toEqual([100, 100, 25]);
    expect(errors).toHaveProperty(['Other errors', 'count'], 76);
    await expect(
      client.run("COPY noisy FROM '/noisy.csv' WITH (bulk_size = 4, fail_fast = true)"),
    ).rejects.toThrow('COPY wrote 2 rows, rejected 2 rows and stopped there');
  });

  test('builds rows as INSERT does', async () => {
    const columns = "id INT, kind TEXT DEFAULT 'plain', twice INT AS id * 2, o OBJECT";
    await create('built', columns, "WITH (column_policy = 'dynamic')");
    const lines = [
      '{"id":1,"o":{"constructor":1.5},"tags":["a"]}',
      '{"id":2,"kind":null}',
      '{"id":"x","never":1}',
    ];
    await save('/built.json', lines.join('\n'));
    await save('/built.csv', "id,zip,o['constructor']\n3,01234,2");
    await client.run("COPY built FROM ['/built.json', '/built.csv'] RETURN SUMMARY");
    expect(await client.rows('SELECT * FROM built ORDER BY id')).toEqual([
      [1, 'plain', 2, { constructor: 1.5 }, ['a'], null],
      [2, null, 4, null, null, null],
      [3, 'plain', 6, { constructor: 2 }, null, '01234'],
    ]);
  });

  test('takes a column list and a partition', async () => {
    await create('parts', 'a INT, b INT, p TEXT', 'PARTITIONED BY (p)');
    await save('/parts.csv', 'extra,b,a,p\nx,2,1,ignored');
    await save('/bare.csv', '4,3');
    await client.run("COPY parts PARTITION (p = 'one') (a, p) FROM '/parts.csv'");
    await client.run("COPY parts PARTITION (p = 'two') (b, a) FROM '/bare.csv' (HEADER false)");
    expect(await client.rows('SELECT * FROM parts ORDER BY a')).toEqual([
      [1, null, 'one'],
      [3, 4, 'two'],
    ]);
  });

  test.each([
    [
      "FROM 's3://key:secret@bucket/a.csv'",
      /^COPY supports only local files, and not s3:\/\/ URIs$/,
    ],
    ["FROM 'file://folder/a.csv'", /three slashes/],
    ['FROM STDIN', /STDIN is not supported/],
    ['FROM NULL', /cannot take NULL/],
    ["FROM '/a' WITH (delimter = ';')", /Did you mean "delimiter"/],
    ["FROM '/a' WITH (delimiter = '::')", /one ASCII character/],
    ["(m) FROM '/a'", /Column m unknown/],
    ['TO STDOUT', /STDOUT is not supported/],
    ["TO DIRECTORY '/a' WITH (format = 'parquet')", /does not support Parquet/],
  ])('refuses %s', async (rest, message) => {
    await create('IF NOT EXISTS refusing', 'n INT');
    await expect(client.run(`COPY refusing ${rest}`)).rejects.toThrow(message);
  });
});

describe('COPY TO', () => {
  const COLUMNS = `id BIGINT, t TEXT, b BOOLEAN, r REAL, d DOUBLE PRECISION, n NUMERIC(30, 4),
    at TIMESTAMPTZ, wall TIMESTAMP, address IP, bits BIT(3), c CHAR(3), spot GEO_POINT,
    shape GEO_SHAPE, tags TEXT[], o OBJECT AS (big BIGINT, at TIMESTAMPTZ, inner_rows ARRAY(OBJECT))`;

  beforeAll(async () => {
    await create('everything', COLUMNS);
    await client.run(`INSERT INTO everything VALUES
      (9223372036854775807, e' a,"b"\\r\\n;😀 ', true, 0.1, 1.234, '12345678901234567890123.4567',
       '2024-03-04T05:06:07.089Z', 45000, '::1', B'101', 'a', [1.5, 2], 'LINESTRING (0 0, 1 1)',
       ['x,y', NULL, ''], {big = -9007199254740993, at = 5, inner_rows = [{k = 'v'}]}),
      (2, '', false, 'NaN', '-Infinity', 0, -1, '0001-01-01', NULL, NULL, NULL, NULL, NULL, [], {})`);
    await client.run(`INSERT INTO everything (id, t) VALUES (3, '\\N'), (4, 'NULL'), (NULL, NULL)`);
  });

  test.each(['json_object', 'json_array', 'csv', 'tsv'])(
    'reads back equal as %s',
    async (format) => {
      await create(`from_${format}`, COLUMNS);
      expect(
        await countOf(`COPY everything TO DIRECTORY '/out/${format}' WITH (format = '${format}')`),
      ).toBe(5);
      await client.run(`COPY from_${format} FROM '/out/${format}/*'`);
      expect(await client.rows(`SELECT * FROM from_${format} ORDER BY id`)).toEqual(
        await client.rows('SELECT * FROM everything ORDER BY id'),
      );
    },
  );

  test('writes columns, a condition, a partition or a query', async () => {
    await create('picked', 'a INT, o OBJECT AS (k TEXT), p INT', 'PARTITIONED BY (p)');
    await client.run("INSERT INTO picked VALUES (1, {k='x'}, 1), (2, {k='y'}, 1), (3, {k='z'}, 2)");
    await client.run(
      "COPY picked PARTITION (p = 1) (o['k'], a) WHERE a > 1 TO DIRECTORY '/picked'",
    );
    await client.run("COPY (SELECT a, -a AS b FROM picked ORDER BY b) TO '/picked/sorted.csv'");
    const texts = (await list('/picked')).map((name) => [
      name,
      Buffer.from(diskOf(0).openForReading(`/picked/${name}`).read(0, 100)).toString(),
    ]);
    expect(texts).toEqual([
      ['doc.picked.04132.json', '["y",2]\n'],
      ['sorted.csv', 'a,b\n3,-3\n2,-2\n1,-1\n'],
    ]);
    await client.run("COPY picked (o['k'], a) FROM '/picked/*.json'");
    expect(await client.rows('SELECT a, o FROM picked WHERE p IS NULL')).toEqual([[2, { k: 'y' }]]);
  });

  test("escapes a table's name", async () => {
    await create('"Up:é$%"', 'n INT');
    await client.run(`COPY "Up:é$%" TO DIRECTORY '/names'`);
    expect(await list('/names')).toEqual(['doc.%55p%3a%c3%a9%24%25.json']);
  });

  test('leaves the earlier file, and no other, if it fails', async () => {
    const copy = (divisor: string) =>
      client.run(
        `COPY (SELECT 1 / ${divisor} AS n FROM generate_series(1, 3) AS t (i)) TO DIRECTORY '/kept'`,
      );
    await copy('i');
    await expect(copy('(i - 3)')).rejects.toMatchObject({ kind: 'divisionByZero' });
    expect(await list('/kept')).toEqual(['query.json']);
    await create('kept', 'n INT');
    expect(await countOf("COPY kept FROM '/kept/*'")).toBe(3);
  });
});
