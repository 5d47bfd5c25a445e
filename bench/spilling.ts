// Queries far larger than their memory limit on three nodes, which must not cost any leader its place.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import pg from 'pg';
import { eventually, LocalCluster, type LocalNode, untilWhole } from '../chaos/index.js';
import { type Figure, positiveInteger, reportFigures } from './figures.js';
import { timed } from './timed.js';

const { values: flags } = parseArgs({
  options: { rows: { type: 'string', default: '10000000' }, json: { type: 'string' } },
});
const ROWS = positiveInteger('rows', flags.rows);

/** A prime, so that the keys are each number below ROWS once, in a scattered order. */
const STRIDE = 7_368_787;

const QUERIES = {
  'Grouping by distinct keys': [
    `select count(*) from (select key, max(label) as top from a group by key) g where top is not null`,
    ROWS,
  ],
  'Full sort': [`select key from a order by key, label offset ${ROWS - 1}`, ROWS - 1],
  'Join of two such tables': [
    'select count(*) from a join b on a.key = b.key and a.label = b.label',
    ROWS,
  ],
} as const;

async function connect(node: LocalNode): Promise<pg.Client> {
  const client = new pg.Client({ host: '127.0.0.1', port: node.pgPort, user: 'crate' });
  await client.connect();
  return client;
}

async function firstValue(client: pg.Client, text: string): Promise<number> {
  return Number((await client.query<unknown[]>({ text, rowMode: 'array' })).rows[0]?.[0]);
}

/** From KILL until the client has its error. */
async function timeToKill(client: pg.Client, other: LocalNode): Promise<number> {
  const [text] = QUERIES['Join of two such tables'];
  const outcome = client.query(text).then(
    () => new Error('The query ended before it was killed'),
    (error: unknown) => (String(error).includes('killed') ? undefined : (error as Error)),
  );
  await sleep(ROWS / 5000);
  return timed(async () => {
    await other.sql('kill all');
    const failure = await outcome;
    if (failure) throw failure;
  });
}

async function measure(client: pg.Client, nodes: readonly LocalNode[]): Promise<Figure[]> {
  const terms = (): Promise<number> => firstValue(client, 'select sum(term) from sys.raft_groups');
  await client.query(
    'create table a (key bigint, label text); create table b (key bigint, label text)',
  );
  // The first election of each new shard is no change of leader.
  await untilWhole(nodes);
  const unled = 'select count(*) from sys.raft_groups where leader is null';
  await eventually('every copy has a leader', async () => (await firstValue(client, unled)) === 0);
  const termsBefore = await terms();
  for (const table of ['a', 'b']) {
    const key = `n * ${STRIDE} % ${ROWS}`;
    await client.query(
      `insert into ${table} select ${key}, 'label-' || ${key} % 50000 from generate_series(1::bigint, ${ROWS}) as s (n)`,
    );
  }
  await client.query(`set "memory.operation_limit" = '128mb'`);
  const figures: Figure[] = [];
  for (const [name, [text, expected]] of Object.entries(QUERIES)) {
    const value = await timed(async () => {
      const answer = await firstValue(client, text);
      if (answer !== expected) throw new Error(`${text} gave ${answer}, not ${expected}`);
    });
    figures.push({ name, value, unit: 'ms' });
  }
  figures.push({
    name: 'Stopping the join with KILL',
    value: await timeToKill(client, nodes[1]!),
    unit: 'ms',
    target: 1000,
  });
  return [
    ...figures,
    {
      name: 'New Raft terms, over all copies',
      value: (await terms()) - termsBefore,
      unit: 'terms',
      target: 1,
    },
  ];
}

const cluster = await LocalCluster.start(3);
try {
  const client = await connect(cluster.nodes[0]!);
  reportFigures(await measure(client, cluster.nodes).finally(() => client.end()), flags.json);
} finally {
  await cluster.close();
}
