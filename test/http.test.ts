import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LOOPBACK } from '../chaos/index.js';
import { createCluster, rowsOf, sharedNode } from './support/cluster.js';
import { oneConnection, post, startPost } from './support/http-client.js';
import { untilBusy, untilIdle } from './support/idleness.js';

const MB = 2 ** 20;
const ONE = { stmt: 'SELECT 1 AS one' };
const ENDLESS = 'generate_series(1, 1000000000000) AS t (n)';

const node = await sharedNode({ settings: { 'cluster.name': 'harbour' } });

/** Sends bytes as they are, and gives all that comes back before the node closes the connection. */
async function exchange(bytes: string) {
  const socket = connect(node.httpPort, LOOPBACK);
  onTestFinished(() => void socket.destroy());
  let received = '';
  socket.on('data', (chunk) => (received += chunk.toString())).write(bytes);
  await once(socket, 'close');
  return received;
}

function rawPost(stmt: string, headers = '') {
  const body = JSON.stringify({ stmt });
  return `POST /_sql HTTP/1.1\r\nHost: localhost\r\n${headers}Content-Length: ${body.length}\r\n\r\n${body}`;
}

describe('GET /', () => {
  test('names the node, the dialect and the release', async () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(await (await fetch(node.url)).json()).toMatchObject({
      ok: true,
      status: 200,
      name: 'n1',
      cluster_name: 'harbour',
      version: { number: '6.4.3', flotilla: version },
    });
  });

  test('gives 503 while there is no master', async () => {
    const alone = (await createCluster(3)).nodes[0]!;
    alone.launch();
    await expect.poll(async () => (await fetch(alone.url)).status, { timeout: 60_000 }).toBe(503);
  });
});

describe('POST /_sql', () => {
  test('answers a query in one piece, with types on request', async () => {
    const body = {
      stmt: "SELECT ?::integer + 1 AS n, ['a'] AS list, 1.0 AS d",
      args: [41, 'spare'],
    };
    const plain = await post(node, body);
    expect(plain.text).toMatch(
      /^{"cols":\["n","list","d"\],"rows":\[\[42,\["a"\],1\.0\]\],"rowcount":1,"duration":[\d.]+}$/,
    );
    expect(plain.headers['content-length']).toBe(String(plain.text.length));
    for (const flag of ['types', 'types=true']) {
      const { json } = await post(node, body, { path: `/_sql?${flag}` });
      expect(json.col_types).toEqual([9, [100, 4], 6]);
    }
    const { json } = await post(node, body, { path: '/_sql?types=false' });
    expect(json).not.toHaveProperty('col_types');
  });

  test('counts the rows of a write, and keeps all 64 bits of a number', async () => {
    await node.sql('CREATE TABLE wide (n BIGINT)');
    const insert = '{"stmt":"INSERT INTO wide VALUES (?)","args":[9223372036854775807]}';
    expect((await post(node, insert)).json).toMatchObject({ cols: [], rows: [[]], rowcount: 1 });
    expect((await post(node, { stmt: 'SELECT n FROM wide' })).text).toContain(
      '[[9223372036854775807]]',
    );
  });

  test('gives each item of a bulk request its own outcome', async () => {
    await node.sql('CREATE TABLE keyed (id INTEGER PRIMARY KEY)');
    await node.sql('INSERT INTO keyed VALUES (2)');
    const { results } = await node.bulk('INSERT INTO keyed VALUES (?)', [[1], [2], [3]]);
    const error = { code: 4091, message: expect.stringMatching(/^DuplicateKeyException\[.*\]$/) };
    expect(results).toEqual([{ rowcount: 1 }, { rowcount: -2, error }, { rowcount: 1 }]);
    expect((await node.bulk('INSERT INTO keyed VALUES (?)', [])).results).toEqual([]);
    await expect(node.bulk('SELECT ?', [[1]])).rejects.toMatchObject({ code: 4004 });
  });

  test('takes large bulk requests side by side, plain, chunked and gzipped', async () => {
    await node.sql('CREATE TABLE loaded (n INTEGER, label TEXT)');
    const rows = Array.from({ length: 50_000 }, (_, n) => [n, `é "${n % 10}"],`]);
    const body = JSON.stringify({ bulk_args: rows, stmt: 'INSERT INTO loaded VALUES (?, ?)' });
    const replies = await Promise.all([
      post(node, body),
      post(node, body, { headers: { 'transfer-encoding': 'chunked' } }),
      post(node, gzipSync(body), { headers: { 'content-encoding': 'gzip' } }),
    ]);
    for (const { json } of replies) expect(json.results).toEqual(rows.map(() => ({ rowcount: 1 })));
    expect(await rowsOf(node, 'SELECT count(*), sum(n), max(label) FROM loaded')).toEqual([
      [150_000, 3 * 25_000 * 49_999, 'é "9"],'],
    ]);
  });

  test.each(['application/x-www-form-urlencoded', 'text/plain', 'no type at all', ''])(
    'ignores the content type "%s"',
    async (type) => {
      const { json } = await post(node, ONE, { headers: { 'content-type': type } });
      expect(json.rows).toEqual([[1]]);
    },
  );

  test('reports an error by its name, code and status, with a trace on request', async () => {
    const missing = { stmt: 'SELECT * FROM missing' };
    const { status, json } = await post(node, missing);
    expect(status).toBe(404);
    expect(json).toEqual({
      error: { code: 4041, message: expect.stringMatching(/^RelationUnknown\[.*missing.*\]$/) },
    });
    const traced = await post(node, missing, { path: '/_sql?error_trace=true' });
    expect(traced.json.error_trace).toContain('    at ');
    await expect(node.sql('SELECT\n  1 +* 2')).rejects.toThrow('SQLParseException[line 2:6');
  });

  test.each([
    ['', 'Missing request body'],
    ['{"stmt":', 'Invalid JSON'],
    ['[]', 'must be an object'],
    ['{"stmt":1}', 'needs a string'],
    ['{"stmt":" "}', 'holds 0'],
    ['{"stmt":"SELECT 1; SELECT 2"}', 'holds 2'],
    ['{"stmt":"SELECT 1","__proto__":{}}', 'Unknown key "__proto__"'],
    ['{"stmt":"SELECT ?","args":1}', '"args" must be an array'],
    ['{"stmt":"SELECT ?","bulk_args":[1]}', 'array of arrays'],
    ['{"stmt":"SELECT ?","args":[1],"bulk_args":[[1]]}', 'forbidden to provide both'],
    [Buffer.from('{"stmt":"SELECT \'\xe9\'"}', 'latin1'), 'not valid UTF-8'],
  ])('refuses the body %s', async (body, reason) => {
    const { status, json } = await post(node, body);
    expect([status, json.error.code]).toEqual([400, 4000]);
    expect(json.error.message).toContain(reason);
  });

  test('refuses a body past 100 MB or in a broken encoding, and keeps the connection', async () => {
    const agent = oneConnection();
    const refusal = async (body: Buffer, headers = {}) => {
      const { status, json } = await post(node, body, { agent, headers });
      return `${status} ${json.error.message}`;
    };
    const large = Buffer.alloc(100 * MB + 1, ' ');
    const gzip = { 'content-encoding': 'gzip' };
    const tooLarge = /^413 .*larger than 100 MB/;
    expect(await refusal(large)).toMatch(tooLarge);
    expect(await refusal(large, { 'transfer-encoding': 'chunked' })).toMatch(tooLarge);
    expect(await refusal(gzipSync(large, { level: 1 }), gzip)).toMatch(tooLarge);
    expect(await refusal(large.subarray(0, MB), gzip)).toMatch(/^400 .*cannot be inflated/);
    expect(await refusal(gzipSync('{}').subarray(0, -4), gzip)).toMatch(/cannot be inflated/);
    expect(await refusal(gzipSync('{}'), { 'content-encoding': 'lz' })).toMatch(/not supported/);
    expect((await post(node, ONE, { agent })).status).toBe(200);
  });

  test('answers other paths and broken HTTP, and lives on', async () => {
    const response = await fetch(`${node.url}/_sql`);
    expect(response.status).toBe(404);
    expect(await response.text()).toContain('POST /_sql');
    expect((await fetch(`${node.url}/%zz`)).status).toBe(400);
    expect(await exchange('\0\0\0 nonsense\r\n\r\n')).toMatch(/^HTTP\/1.1 400/);
    const broken = connect(node.httpPort, LOOPBACK);
    broken.write(rawPost('SELECT 1').slice(0, -5), () => broken.resetAndDestroy());
    await once(broken, 'close');
    expect(await rowsOf(node, ONE.stmt)).toEqual([[1]]);
  });
});

describe('a connection', () => {
  test('has a session of its own', async () => {
    const [first, second] = [oneConnection(), oneConnection()];
    await post(node, { stmt: "SET application_name = 'first'" }, { agent: first });
    const show = { stmt: 'SHOW application_name' };
    expect((await post(node, show, { agent: first })).json.rows).toEqual([['first']]);
    expect((await post(node, show, { agent: second })).json.rows).not.toEqual([['first']]);
  });

  test('follows the Default-Schema of each request', async () => {
    await node.sql('CREATE TABLE elsewhere.only_there (n INTEGER)');
    const agent = oneConnection();
    const status = async (headers = {}) =>
      (await post(node, { stmt: 'SELECT n FROM only_there' }, { agent, headers })).status;
    expect(await status()).toBe(404);
    expect(await status({ 'default-schema': 'elsewhere' })).toBe(200);
    expect(await status()).toBe(404);
  });

  test('runs pipelined requests in order', async () => {
    const replies = await exchange(
      rawPost('CREATE TABLE piped (n INTEGER)') +
        rawPost('INSERT INTO piped VALUES (7)') +
        rawPost('SELECT n FROM piped', 'Connection: close\r\n'),
    );
    expect(replies.match(/HTTP\/1.1 \d+/g)).toEqual(Array(3).fill('HTTP/1.1 200'));
    expect(replies).toContain('"rows":[[7]]');
  });

  test('is closed when it piles up requests without end', async () => {
    const blocking = rawPost(`SELECT count(*) FROM ${ENDLESS} WHERE n < 0`);
    expect(await exchange(blocking + rawPost('SELECT 1').repeat(10_000))).toBe('');
    await untilIdle(node);
  });
});

describe('a large result', () => {
  test('arrives whole, in chunks', async () => {
    const stmt = 'SELECT n FROM generate_series(1, 500000) AS t (n)';
    const { headers, json } = await post(node, { stmt });
    expect(headers['transfer-encoding']).toBe('chunked');
    expect(json.rowcount).toBe(500_000);
    expect(json.rows.every(([n]: number[], index: number) => n === index + 1)).toBe(true);
  });

  test('is made no faster than it is read', async () => {
    const response = await startPost(node, { stmt: `SELECT n FROM ${ENDLESS}` });
    await untilIdle(node);
    const [chunk] = await once(response.resume(), 'data');
    expect(chunk.toString()).toMatch(/^{"cols":\["n"\],"rows":\[\[1\],\[2\]/);
  });

  test('never looks complete when it fails after its first bytes', async () => {
    const stmt = 'SELECT n, 1 / (500000 - n) FROM generate_series(1, 500000) AS t (n)';
    const response = await startPost(node, { stmt });
    let received = '';
    response.on('data', (chunk) => (received += chunk));
    await expect(once(response, 'end')).rejects.toThrow('aborted');
    expect(received.slice(-200)).toMatch(/\],"error":{"message":"SQLParseException\[.*zero/);
    expect(() => JSON.parse(received)).toThrow();
  });

  test('is abandoned when its client goes away', async () => {
    const client = new AbortController();
    const running = node.sql(`SELECT count(*) FROM ${ENDLESS} WHERE n % 7 = 9`, [], client.signal);
    await untilBusy(node);
    client.abort();
    await expect(running).rejects.toThrow();
    await untilIdle(node);
  });
});

describe('trust', () => {
  test('goes to crate, and to no other user', async () => {
    expect((await post(node, ONE, { auth: 'crate:' })).status).toBe(200);
    const { status, headers, text } = await post(node, ONE, { auth: 'alice:secret' });
    expect([status, headers['www-authenticate']]).toEqual([
      401,
      'Basic realm="CrateDB Authenticator"',
    ]);
    expect(text).toContain('"alice" does not exist');
    expect((await post(node, ONE, { headers: { authorization: 'Bearer x' } })).status).toBe(401);
  });

  test("is refused to another site's page", async () => {
    const create = { stmt: 'CREATE TABLE planted (n INTEGER)' };
    for (const headers of [{ origin: 'https://site.example' }, { host: 'site.example' }]) {
      const { status, json } = await post(node, create, { headers });
      expect(status).toBe(403);
      expect(json.error.message).toContain('site.example');
    }
    expect((await post(node, create, { headers: { origin: node.url } })).status).toBe(200);
  });
});
