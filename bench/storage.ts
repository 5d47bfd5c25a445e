// One node with a 256 MB cache: memory and load rate as a table grows, restart, indexes, and disk.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { LocalCluster, type LocalNode } from '../chaos/index.js';
import { type Figure, median, positiveInteger, reportFigures } from './figures.js';
import { timed } from './timed.js';

const { values: flags } = parseArgs({
  options: { rows: { type: 'string', default: '50000000' }, json: { type: 'string' } },
});
const ROWS = positiveInteger('rows', flags.rows);
const REQUEST_ROWS = 20_000;
const CLIENTS = 2;
const ACCOUNTS = 10_000_019;
const UPDATE_ROUNDS = 180;
const MB = 2 ** 20;

/** Scattered over the whole table, so that no block's min/max rules an account out. */
const accountOf = (row: number): number => (row * 7_368_787) % ACCOUNTS;

function requestBody(first: number, end: number): string {
  let rows = '';
  for (let row = first; row < end; row++) {
    const account = accountOf(row);
    const values = `${1_700_000_000_000 + row * 10},"device-${row % 4000}",${(account % 10_000) / 100},${row % 7},${account},${account}`;
    rows += `${row > first ? ',' : ''}[${values}]`;
  }
  return `{"stmt":"insert into events values (?, ?, ?, ?, ?, ?)","bulk_args":[${rows}]}`;
}

/** Gives rows per second. */
async function load(node: LocalNode, from: number, to: number): Promise<number> {
  let next = from;
  const client = async (): Promise<void> => {
    while (next < to) {
      const body = requestBody(next, (next = Math.min(to, next + REQUEST_ROWS)));
      const reply = await (await fetch(`${node.url}/_sql`, { method: 'POST', body })).text();
      if (reply.includes('"error"')) throw new Error(reply.slice(0, 500));
    }
  };
  return (
    (to - from) / ((await timed(() => Promise.all(Array.from({ length: CLIENTS }, client)))) / 1000)
  );
}

async function expectCount(
  node: LocalNode,
  query: string,
  expected: number,
  args?: unknown[],
): Promise<void> {
  const count = (await node.sql(query, args)).rows[0]?.[0];
  if (count !== expected)
    throw new Error(`${query} gave ${JSON.stringify(count)}, not ${expected}`);
}

function peakResidentMb({ pid }: LocalNode): number {
  return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid!}/status`, 'utf8'))![1]) / 1024;
}

function folderBytes(folder: string): number {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.reduce(
    (sum, name) => sum + (statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0),
    0,
  );
}

async function loadAndScan(node: LocalNode): Promise<Figure[]> {
  await node.sql(`create table events (ts timestamptz, device text, value double precision, status integer,
    account bigint, account_copy bigint index off)`);
  const tenth = Math.ceil(ROWS / 10);
  const rates = [];
  for (let from = 0; from < ROWS; from += tenth)
    rates.push(await load(node, from, Math.min(ROWS, from + tenth)));
  const overall = rates.length / rates.reduce((sum, rate) => sum + 1 / rate, 0);
  const scan =
    'select count(*), max(ts), max(device), sum(value), sum(status), sum(account), sum(account_copy) from events';
  const scanMs = await timed(() => expectCount(node, scan, ROWS));
  return [
    { name: 'Load rate, first tenth of the rows', value: rates[0]!, unit: 'rows/s' },
    { name: 'Load rate, all rows', value: overall, unit: 'rows/s', samples: rates },
    { name: 'Load rate, last tenth', value: rates.at(-1)!, unit: 'rows/s' },
    {
      name: 'Loss of rate, last tenth against first',
      value: 100 * (1 - rates.at(-1)! / rates[0]!),
      unit: '%',
      target: 30,
    },
    { name: 'First scan of all columns', value: scanMs, unit: 'ms' },
    { name: 'Peak resident memory', value: peakResidentMb(node), unit: 'MB', target: 1500 },
    {
      name: 'Segments on disk',
      value: folderBytes(join(node.dataFolder, 'shards')) / ROWS,
      unit: 'bytes/row',
    },
  ];
}

async function restart(node: LocalNode): Promise<Figure[]> {
  await node.kill();
  const value = await timed(async () => {
    await node.restart();
    await expectCount(node, 'select count(*) from events', ROWS);
  });
  return [
    { name: 'From SIGKILL and launch to a count of all rows', value, unit: 'ms', target: 3000 },
  ];
}

async function lookUp(node: LocalNode): Promise<Figure[]> {
  const samplesFor = async (column: string): Promise<number[]> => {
    const samples = [];
    for (let round = 0; round < 21; round++) {
      const row = round * 997;
      const expected = Math.ceil((ROWS - row) / ACCOUNTS);
      const query = `select count(*), max(value) from events where ${column} = ?`;
      samples.push(await timed(() => expectCount(node, query, expected, [accountOf(row)])));
    }
    return samples;
  };
  const [scanned, indexed] = [await samplesFor('account_copy'), await samplesFor('account')];
  return [
    { name: 'One account, without an index', value: median(scanned), unit: 'ms', samples: scanned },
    { name: 'One account, with an index', value: median(indexed), unit: 'ms', samples: indexed },
    {
      name: 'Time with the index, of that without',
      value: (100 * median(indexed)) / median(scanned),
      unit: '%',
      target: 10,
    },
  ];
}

/** The first third lets the log reach its full size. Nothing asks for a flush or a merge. */
async function updateOverAndOver(node: LocalNode): Promise<Figure[]> {
  await node.sql(
    'create table counters (id integer primary key, hits bigint, note text) with ("history.retention" = 0)',
  );
  await node.sql(
    'insert into counters select n, 0, md5(n::text) from generate_series(1, 100000) as s (n)',
  );
  const sizes: number[] = [];
  for (let round = 0; round < UPDATE_ROUNDS; round++) {
    await node.sql('update counters set hits = hits + 1');
    sizes.push(folderBytes(node.dataFolder) / MB);
  }
  await expectCount(node, 'select count(*) from counters where hits = ?', 100_000, [UPDATE_ROUNDS]);
  const [middle, last] = [1, 2].map((third) =>
    Math.max(...sizes.slice((third * UPDATE_ROUNDS) / 3, ((third + 1) * UPDATE_ROUNDS) / 3)),
  ) as [number, number];
  return [
    { name: 'Peak data folder, updates 6 to 12 million', value: middle, unit: 'MB' },
    {
      name: 'Peak data folder, updates 12 to 18 million',
      value: last,
      unit: 'MB',
      target: Math.round(middle * 1.1),
      samples: sizes,
    },
  ];
}

async function onNewNode(steps: ((node: LocalNode) => Promise<Figure[]>)[]): Promise<Figure[]> {
  const cluster = await LocalCluster.start(1, { settings: { 'memory.block_cache': '256mb' } });
  try {
    const figures = [];
    for (const step of steps) figures.push(...(await step(cluster.nodes[0]!)));
    return figures;
  } finally {
    await cluster.close();
  }
}

reportFigures(
  [...(await onNewNode([loadAndScan, lookUp, restart])), ...(await onNewNode([updateOverAndOver]))],
  flags.json,
);
