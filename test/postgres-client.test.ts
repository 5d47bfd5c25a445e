import { describe, expect, test } from 'vitest';
import { rowsOf, sharedNode } from './support/cluster.js';
import { connectPg } from './support/pg-client.js';

const node = await sharedNode();

describe('the pg client', () => {
  test('writes and reads every kind of column', async () => {
    const client = await connectPg(node);
    const columns: Record<string, [type: string, value: unknown, readAs?: unknown]> = {
      flag: ['BOOLEAN', true],
      tiny: ['BYTE', -128],
      whole: ['INTEGER', 2 ** 31 - 1],
      large: ['BIGINT', '-9223372036854775808'],
      single: ['REAL', 0.1],
      wide: ['DOUBLE PRECISION', 1.5e300],
      exact: ['NUMERIC(30, 2)', '1234567890123456789012345678.90'],
      words: ['TEXT', `it's "😀"\n`],
      padded: ['CHARACTER(3)', 'a', 'a  '],
      address: ['IP', '2001:db8::1'],
      moment: ['TIMESTAMP WITH TIME ZONE', new Date('2020-01-02T03:04:05.678Z')],
      bits: ['BIT(4)', '0101'],
      place: ['GEO_POINT', '(9.5,47.25)', { x: 9.5, y: 47.25 }],
      document: ['OBJECT', { a: { b: [1, 2] }, c: 'd' }],
      texts: ['ARRAY(TEXT)', ['a,b', null, 'NULL', '"\\']],
      grid: ['ARRAY(ARRAY(INTEGER))', [[1, 2], [3]]],
      documents: ['ARRAY(OBJECT)', [{ a: 'x' }]],
      vector: ['FLOAT_VECTOR(2)', [0.5, -2]],
      nothing: ['TEXT', null],
    };
    const entries = Object.entries(columns);
    await client.query(
      `CREATE TABLE kinds (${entries.map(([name, [type]]) => `${name} ${type}`)})`,
    );
    const placeholders = entries.map((_, index) => `$${index + 1}`);
    const values = entries.map(([, [, value]]) => value);
    await client.query(`INSERT INTO kinds VALUES (${placeholders})`, values);
    const expected = entries.map(([name, [, value, readAs]]) => [name, readAs ?? value]);
    const { rows } = await client.query(`SELECT ${Object.keys(columns)} FROM kinds`);
    expect(rows).toEqual([Object.fromEntries(expected)]);
  });

  test('gets the command and the count of each statement in a string', async () => {
    const client = await connectPg(node);
    const results: unknown = await client.query(`
      CREATE TABLE counted (n INTEGER);
      INSERT INTO counted VALUES (1), (2), (3);
      UPDATE counted SET n = 0 WHERE n > 1;
      DELETE FROM counted WHERE n = 1;
      SELECT n FROM counted;`);
    expect(results).toMatchObject([
      { command: 'CREATE', rowCount: null },
      { command: 'INSERT', rowCount: 3 },
      { command: 'UPDATE', rowCount: 2 },
      { command: 'DELETE', rowCount: 1 },
      { command: 'SELECT', rowCount: 2, rows: [{ n: 0 }, { n: 0 }] },
    ]);
  });

  test('is told which writes stand when a later statement fails', async () => {
    const client = await connectPg(node);
    await client.query('CREATE TABLE halfway (n INTEGER)');
    const text = 'INSERT INTO halfway VALUES (1); SELECT 1 / 0; INSERT INTO halfway VALUES (2)';
    await expect(client.query(text)).rejects.toMatchObject({
      code: '22012',
      detail: expect.stringContaining('Nothing is rolled back'),
    });
    expect(await rowsOf(node, 'SELECT n FROM halfway')).toEqual([[1]]);
  });

  test('gets the SQLSTATE and the position of an error, and goes on', async () => {
    const client = await connectPg(node);
    await expect(client.query("SELECT 1; SELECT '😀' +* 2")).rejects.toMatchObject({
      severity: 'ERROR',
      code: '42601',
      position: '23',
    });
    await expect(client.query('SELECT * FROM missing WHERE n = $1', [1])).rejects.toMatchObject({
      code: '42P01',
    });
    await expect(client.query('SELECT $1::integer', ['x'])).rejects.toMatchObject({
      code: '22P02',
    });
    expect((await client.query('SELECT $1::integer AS n', [7])).rows).toEqual([{ n: 7 }]);
  });

  test('hears notices, and of a new application name', async () => {
    const client = await connectPg(node);
    const heard: string[] = [];
    client.on('notice', ({ message }) => heard.push(message!));
    client.connection.on('parameterStatus', (status) => heard.push(status.parameterValue));
    await client.query("SET no_such_setting = 1; SET application_name = 'renamed'");
    expect(heard).toEqual([expect.stringContaining('no_such_setting'), 'renamed']);
  });

  test('sees new columns through a named statement', async () => {
    const client = await connectPg(node);
    const all = { name: 'all', text: 'SELECT * FROM changing' };
    await client.query('CREATE TABLE changing (a INTEGER); INSERT INTO changing VALUES (1)');
    expect((await client.query(all)).rows).toEqual([{ a: 1 }]);
    await client.query('DROP TABLE changing; CREATE TABLE changing (b TEXT, c INTEGER)');
    await client.query("INSERT INTO changing VALUES ('x', 2)");
    expect((await client.query(all)).rows).toEqual([{ b: 'x', c: 2 }]);
  });

  test('sends large values and reads large results', async () => {
    const client = await connectPg(node);
    const numbers = Array.from({ length: 200_000 }, (_, n) => n);
    const text = 'SELECT n FROM unnest($1::integer[]) AS t (n)';
    const { rows } = await client.query({ text, values: [numbers], rowMode: 'array' });
    expect(rows.flat()).toEqual(numbers);
    const long = 'é'.repeat(3_000_000);
    const echo = await client.query('SELECT $1::text AS long', [long]);
    expect(echo.rows[0].long === long).toBe(true);
  });

  test('takes its schema from the database name, and settings from the options', async () => {
    const options = '-c application_name=from\\ options';
    const client = await connectPg(node, { database: 'shop', options });
    await client.query('CREATE TABLE orders (n INTEGER)');
    expect(await rowsOf(node, 'SELECT count(*) FROM shop.orders')).toEqual([[0]]);
    const { rows } = await client.query('SHOW application_name');
    expect(Object.values(rows[0])).toEqual(['from options']);
  });

  test('is refused as any user but crate, and with a bad option', async () => {
    await expect(connectPg(node, { user: 'alice' })).rejects.toMatchObject({
      severity: 'FATAL',
      code: '28000',
      message: expect.stringContaining('"alice" does not exist'),
    });
    await expect(connectPg(node, { options: 'verbose' })).rejects.toThrow('-c name=value');
    await expect(connectPg(node, { ssl: true })).rejects.toThrow('does not support SSL');
  });
});
