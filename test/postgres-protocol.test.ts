import { describe as group, expect, test } from 'vitest';
import { rowsOf, sharedNode } from './support/cluster.js';
import { untilBusy, untilIdle } from './support/idleness.js';
import {
  bind,
  close,
  describe,
  errorFields,
  execute,
  flush,
  int16,
  int32,
  message,
  parse,
  query,
  rowValues,
  startUp,
  summary,
  sync,
  WireClient,
} from './support/pg-wire.js';

const FIVE = 'SELECT n FROM generate_series(1, 5) AS t (n)';
const ENDLESS = 'generate_series(1, 1000000000000) AS t (n)';

const node = await sharedNode();
const logIn = () => WireClient.logIn(node);

group('start-up', () => {
  test('declines encryption and newer versions, and reports how values are written', async () => {
    const client = await WireClient.open(node);
    for (const request of [80877104, 80877103]) {
      expect(String(await client.send(message('', int32(request))).read(1))).toBe('N');
    }
    const parameters = { user: 'crate', '_pq_.x': 'on', TimeZone: 'Europe/Vienna' };
    const [negotiation, ...replies] = await client.send(startUp(parameters, 2)).until('Z');
    expect(negotiation).toEqual({
      type: 'v',
      body: Buffer.concat([int16(3), int16(0), int32(1), Buffer.from('_pq_.x\0')]),
    });
    const expected = ['R', 'S crate_version 6.4.3', 'S TimeZone UTC', 'S IntervalStyle postgres'];
    expect(replies.map(summary)).toEqual(expect.arrayContaining([...expected, 'K', 'Z I']));
  });

  test.each([
    ['an old protocol', message('', int32(2 << 16)), 'E 0A000'],
    ['no user', startUp({}), 'E 28000'],
    ['HTTP', Buffer.from('GET / HTTP/1.1\r\n\r\n'), 'E 08P01'],
  ])('ends with an error for %s', async (_, packet, error) => {
    const client = await WireClient.open(node);
    expect((await client.send(packet).until()).map(summary)).toEqual([error]);
  });
});

group('statements and portals', () => {
  test('may be empty', async () => {
    const client = await logIn();
    expect(await client.roundTrip(query('; -- nothing'))).toEqual(['I', 'Z I']);
    const replies = await client.roundTrip(parse(''), bind(), describe('P'), execute(), sync);
    expect(replies).toEqual(['1', '2', 'n', 'I', 'Z I']);
  });

  test('describe the parameter types that were declared, and infer the others', async () => {
    const client = await logIn();
    await node.sql('CREATE TABLE typed (a BIGINT, b ARRAY(TEXT), c TIMESTAMPTZ, d INTEGER)');
    const insert = parse('INSERT INTO typed VALUES ($1, $2, $3, $4)', 's', [0, 705, 0, 21]);
    const [, parameters, columns] = await client.send(insert, describe('S', 's'), sync).until('Z');
    expect(parameters!.body).toEqual(Buffer.concat([int16(4), ...[20, 1015, 1184, 21].map(int32)]));
    expect(columns!.type).toBe('n');
  });

  test('take and give each value in its own format', async () => {
    const client = await logIn();
    const select = parse('SELECT $1 + 1, $1, $2::bigint', '', [23]);
    const args = bind([int32(41), '-2'], { resultFormats: [1, 0, 1] });
    const replies = await client.send(select, args, execute(), sync).until('Z');
    const minusTwo = Buffer.concat([int32(-1), int32(-2)]);
    expect(rowValues(replies[2]!)).toEqual([int32(42), Buffer.from('41'), minusTwo]);
  });

  test('stop at a row limit, and last until their transaction ends', async () => {
    const client = await logIn();
    const open = [parse(FIVE), bind([], { portal: 'p' }), execute('p', 2)];
    const opened = ['1', '2', 'D 1', 'D 2', 's'];
    expect((await client.send(...open, flush).until('s')).map(summary)).toEqual(opened);
    expect(await client.roundTrip(execute('p', 1), sync)).toEqual(['D 3', 's', 'Z I']);
    expect(await client.roundTrip(execute('p'), sync)).toEqual(['E 34000', 'Z I']);

    expect(await client.roundTrip(query('BEGIN'))).toEqual(['C BEGIN', 'Z T']);
    expect(await client.roundTrip(...open, sync)).toEqual([...opened, 'Z T']);
    const rest = ['T', 'D 3', 'D 4', 'D 5', 'C SELECT 3', 'C SELECT 0', 'Z T'];
    expect(await client.roundTrip(describe('P', 'p'), execute('p'), execute('p'), sync)).toEqual(
      rest,
    );
    expect(await client.roundTrip(query('COMMIT'))).toEqual(['C COMMIT', 'Z I']);
    expect(await client.roundTrip(execute('p'), sync)).toEqual(['E 34000', 'Z I']);
  });

  test('describe a cursor as a portal', async () => {
    const client = await logIn();
    await client.roundTrip(query(`BEGIN; DECLARE "a""B" CURSOR FOR ${FIVE}`));
    expect(await client.roundTrip(describe('P', 'a"B'), sync)).toEqual(['T', 'Z T']);
    expect(await client.roundTrip(describe('P', 'other'), sync)).toEqual(['E 34000', 'Z E']);
  });

  test('keep their names until Close, DEALLOCATE or DISCARD ALL', async () => {
    const client = await logIn();
    const use = (statement: string) => client.roundTrip(bind([], { statement }), sync);
    const gone = ['E 26000', 'Z I'];
    await client.roundTrip(...['a', 'b', 'c', 'd'].map((name) => parse(FIVE, name)), sync);
    expect(await client.roundTrip(parse(FIVE, 'a'), sync)).toEqual(['E 42P05', 'Z I']);
    expect(await client.roundTrip(close('S', 'a'), close('S', 'a'), sync)).toEqual([
      '3',
      '3',
      'Z I',
    ]);
    expect(await client.roundTrip(query('DEALLOCATE b'))).toEqual(['C DEALLOCATE', 'Z I']);
    expect([await use('a'), await use('b'), await use('c')]).toEqual([gone, gone, ['2', 'Z I']]);
    expect(await client.roundTrip(query('DISCARD ALL'))).toEqual(['C DISCARD ALL', 'Z I']);
    expect(await use('d')).toEqual(gone);
    await client.roundTrip(parse(FIVE, 'e'), sync);
    expect(await client.roundTrip(query('DEALLOCATE ALL'))).toEqual(['C DEALLOCATE ALL', 'Z I']);
    expect(await use('e')).toEqual(gone);
  });

  test('refuse to give columns that the client has not heard of', async () => {
    const client = await logIn();
    await node.sql('CREATE TABLE reshaped (a INTEGER)');
    await client.roundTrip(parse('SELECT * FROM reshaped', 's'), describe('S', 's'), sync);
    await client.roundTrip(query('DROP TABLE reshaped; CREATE TABLE reshaped (a TEXT)'));
    const [, error] = await client.send(bind([], { statement: 's' }), execute(), sync).until('Z');
    expect(errorFields(error!)).toMatchObject({ C: '0A000', R: 'RevalidateCachedQuery' });
  });
});

group('a pipeline', () => {
  test('skips from an error to the next Sync', async () => {
    const client = await logIn();
    const run = (text: string) => [parse(text), bind(), execute()];
    client.send(...run('SELECT 1'), ...run('SELEC'), ...run('SELECT 2'), sync);
    client.send(...run('SELECT 3'), sync);
    expect(await client.roundTrip()).toEqual(['1', '2', 'D 1', 'C SELECT 1', 'E 42601', 'Z I']);
    expect(await client.roundTrip()).toEqual(['1', '2', 'D 3', 'C SELECT 1', 'Z I']);
    expect((await client.send(...run('SELEC'), flush).until('E')).map(summary)).toEqual([
      'E 42601',
    ]);
    expect(await client.roundTrip(sync)).toEqual(['Z I']);
    expect(await client.roundTrip(parse(FIVE), bind([1]), sync)).toEqual(['1', 'E 08P01', 'Z I']);
  });

  test('shows an error in the state of a transaction, which goes on', async () => {
    const client = await logIn();
    expect(await client.roundTrip(query('BEGIN; SELEC'))).toEqual(['E 42601', 'Z I']);
    await client.roundTrip(query('BEGIN'));
    expect(await client.roundTrip(query('SELEC'))).toEqual(['E 42601', 'Z E']);
    expect(await client.roundTrip(query('SELECT 1'))).toEqual(['T', 'D 1', 'C SELECT 1', 'Z T']);
    expect(await client.roundTrip(query('ROLLBACK'))).toEqual(['C ROLLBACK', 'Z I']);
  });

  test('answers each INSERT of a long batch in its place', async () => {
    const client = await logIn();
    await node.sql('CREATE TABLE batched (n INTEGER)');
    const insert = parse('INSERT INTO batched VALUES ($1)');
    const items = Array.from({ length: 30_000 }, (_, n) => [
      insert,
      bind([n]),
      describe('P'),
      execute(),
    ]);
    const count = [parse('SELECT count(*) FROM batched'), bind(), execute(), sync];
    const replies = await client.roundTrip(Buffer.concat(items.flat()), ...count);
    expect(replies.join()).toBe(
      `${'1,2,n,C INSERT 0 1,'.repeat(30_000)}1,2,D 30000,C SELECT 1,Z I`,
    );
  });

  test('tells what became of a batch in which some INSERTs fail', async () => {
    const client = await logIn();
    await node.sql('CREATE TABLE clashing (n INTEGER PRIMARY KEY)');
    await client.roundTrip(parse('INSERT INTO clashing VALUES ($1)'), sync);
    const batch = (...keys: (number | string)[]) => keys.flatMap((key) => [bind([key]), execute()]);
    const replies = await client.send(...batch(1, 1, 2, 2, 3), sync).until('Z');
    expect(replies.map(summary)).toEqual(['2', 'C INSERT 0 1', '2', 'E 23505', 'Z I']);
    expect(errorFields(replies[3]!).D).toBe(
      'Of 5 INSERTs run together, 2 failed: number 2, 4. ' +
        'Nothing is rolled back: 3 other writes of this request stand.',
    );
    const unreadable = await client.roundTrip(...batch(4, 'x', 5), sync);
    expect(unreadable).toEqual(['2', 'C INSERT 0 1', 'E 22P02', 'Z I']);
    expect((await rowsOf(node, 'SELECT n FROM clashing ORDER BY n')).flat()).toEqual([1, 2, 3, 4]);
  });
});

group('a running statement', () => {
  const SILENT = query(`SELECT count(*) FROM ${ENDLESS} WHERE n % 7 = 9`);
  const cancel = async (key: Buffer) =>
    (await WireClient.open(node)).send(message('', int32(80877102), key)).until();

  test('is cancelled with the key of its connection, and with no other', async () => {
    const client = await logIn();
    await cancel(client.key);
    client.send(SILENT);
    await cancel(Buffer.concat([client.key.subarray(0, 4), int32(0)]));
    await untilBusy(node);
    expect(await cancel(client.key)).toEqual([]);
    expect((await client.roundTrip()).slice(-2)).toEqual(['E 57014', 'Z I']);
    expect(await client.roundTrip(query('SELECT 1'))).toContain('D 1');
  });

  test('ends when its client goes away', async () => {
    const client = (await logIn()).send(SILENT);
    await untilBusy(node);
    client.socket.destroy();
    await untilIdle(node);
    expect(node.isRunning).toBe(true);
  });

  test('makes rows no faster than they are read', async () => {
    const client = (await logIn()).send(query(`SELECT n FROM ${ENDLESS}`));
    expect((await client.until('D')).map(summary)).toEqual(['T', 'D 1']);
    await untilIdle(node);
    expect((await client.until('D')).map(summary)).toEqual(['D 2']);
  });
});

group('a bad message', () => {
  test.each([
    ['an unknown type', message('?')],
    ['a negative length', Buffer.concat([Buffer.from('Q'), int32(-5)])],
    ['a length past 100 MB', Buffer.concat([Buffer.from('Q'), int32(101 * 2 ** 20)])],
    ['a string without an end', message('Q', Buffer.from('SELECT 1'))],
  ])('with %s closes its own connection', async (_, bytes) => {
    const [client, other] = [await logIn(), await logIn()];
    const replies = await client.send(bytes).until();
    expect(replies.map(errorFields)).toMatchObject([{ S: 'FATAL', C: '08P01' }]);
    expect(await other.roundTrip(query('SELECT 1'))).toContain('D 1');
  });

  test('that is well framed costs only an error', async () => {
    const client = await logIn();
    const latin1 = message('Q', Buffer.from("SELECT '\xe9'\0", 'latin1'));
    expect(await client.roundTrip(latin1)).toEqual(['E 22021', 'Z I']);
    expect(await client.roundTrip(message('F', int32(1)))).toEqual(['E 0A000', 'Z I']);
    expect(await client.roundTrip(parse('SELECT 1; SELECT 2'), sync)).toEqual(['E 42601', 'Z I']);
  });
});
