import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sharedNode } from './support/cluster.js';
import {
  bind,
  close,
  describe,
  execute,
  flush,
  int32,
  parse,
  query,
  startUp,
  summary,
  sync,
  WireClient,
} from './support/pg-wire.js';

const node = await sharedNode();
await node.sql('CREATE TABLE fuzzed (n INTEGER PRIMARY KEY)');

const names = fc.constantFrom('', '', 'a');
const targets = fc.constantFrom('S' as const, 'P' as const);
const texts = fc.constantFrom(
  '',
  'SELECT 1',
  'SELECT $1',
  'SELECT n FROM generate_series(1, 9) AS t (n)',
  'INSERT INTO fuzzed VALUES ($1)',
  'BEGIN',
  'COMMIT',
  'DISCARD ALL',
  'SELEC',
);
const oids = fc.array(fc.constantFrom(0, 23, 1007, 114, 1700, 9999), { maxLength: 2 });
const args = fc.array(fc.oneof(fc.nat(50), fc.nat(50).map(int32), fc.constant(null)), {
  maxLength: 1,
});
const portals = fc.record({
  statement: names,
  portal: names,
  resultFormats: fc.array(fc.nat(2), { maxLength: 2 }),
});
const messages = fc.array(
  fc.oneof(
    texts.map(query),
    fc.tuple(texts, names, oids).map((fields) => parse(...fields)),
    fc.tuple(args, portals).map((fields) => bind(...fields)),
    fc.tuple(targets, names).map((fields) => describe(...fields)),
    fc.tuple(names, fc.nat(3)).map((fields) => execute(...fields)),
    fc.tuple(targets, names).map((fields) => close(...fields)),
    fc.tuple(texts, args).map(([text, values]) => Buffer.concat([parse(text), bind(values)])),
    fc.constantFrom(sync, flush, execute()),
  ),
  { maxLength: 30, size: 'max' },
);

// When a property fails, fast-check prints the seed that replays it.

test('valid messages in any order leave their connection usable', async () => {
  const client = await WireClient.logIn(node);
  let round = 0;
  await fc.assert(
    fc.asyncProperty(messages, async (sent) => {
      client.send(...sent, sync, query(`SELECT 'round ${++round}'`));
      for (let replies: string[] = []; !replies.includes(`D round ${round}`);) {
        replies = await client.roundTrip();
        expect(replies.at(-1)).toMatch(/^Z [ITE]$/);
        expect(replies).not.toContain('E XX000');
      }
    }),
    { numRuns: 300, endOnFailure: true },
  );
});

test('damaged bytes end at most their own connection', async () => {
  const bystander = await WireClient.logIn(node);
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(messages, damage, fc.boolean(), async (sent, changes, resets) => {
      const bytes = Buffer.concat([startUp(), ...sent, sync]);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const client = await WireClient.open(node);
      client.send(bytes);
      expect(await bystander.roundTrip(query('SELECT 1'))).toContain('D 1');
      if (resets && !client.socket.destroyed) client.socket.resetAndDestroy();
      else client.socket.end();
      expect((await client.until()).map(summary)).not.toContain('E XX000');
    }),
    { numRuns: 500, endOnFailure: true },
  );
  expect(node.log).not.toMatch(/"level":"(error|fatal)"/);
});
