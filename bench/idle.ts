// What idle shards cost each of three nodes, which all have a copy of every shard. It reads the
// CPU time of the processes from /proc, so it needs Linux.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { eventually, LocalCluster, type LocalNode, untilWhole } from '../chaos/index.js';
import { type Figure, median, positiveInteger, reportFigures } from './figures.js';

const TARGET_PERCENT = 5;
const WINDOWS = 5;
const ROWS = 36_500;
const DAY_MS = 86_400_000;
/** Linux counts a process's time in hundredths of a second. */
const MS_PER_TICK = 10;

const CASES = [
  { name: '1,000 shards', layout: 'CLUSTERED INTO 1000 SHARDS' },
  { name: '365 daily partitions', layout: 'PARTITIONED BY (day)' },
];

function cpuMsOf({ pid }: LocalNode): number {
  // The fields after the command's name, of which the 12th and 13th are user and system time.
  const fields = readFileSync(`/proc/${pid!}/stat`, 'utf8').split(') ').at(-1)!.split(' ');
  return (Number(fields[11]) + Number(fields[12])) * MS_PER_TICK;
}

async function busiestPercent(nodes: readonly LocalNode[], windowMs: number): Promise<number> {
  const [before, startMs] = [nodes.map(cpuMsOf), performance.now()];
  await sleep(windowMs);
  const usedMs = Math.max(...nodes.map((node, index) => cpuMsOf(node) - before[index]!));
  return (100 * usedMs) / (performance.now() - startMs);
}

async function numberOf(node: LocalNode, query: string): Promise<number> {
  return Number((await node.sql(query)).rows[0]![0]);
}

/** Makes the table, fills it with one bulk request, and counts its rows from another node. */
async function load(nodes: readonly LocalNode[], layout: string): Promise<void> {
  await nodes[0]!.sql(`CREATE TABLE events (day TIMESTAMPTZ, id INTEGER) ${layout}`);
  const rows = Array.from({ length: ROWS }, (_, id) => [(id % 365) * DAY_MS, id]);
  const { results = [] } = await nodes[0]!.bulk('INSERT INTO events VALUES (?, ?)', rows);
  const error = results.find((result) => result.error)?.error;
  if (error) throw new Error(error.message);
  const stored = await numberOf(nodes[1]!, 'SELECT count(*) FROM events');
  if (stored !== ROWS) throw new Error(`${stored} rows are stored, not ${ROWS}`);
}

const { values: flags } = parseArgs({
  options: { seconds: { type: 'string', default: '50' }, json: { type: 'string' } },
});
const windowMs = (1000 * positiveInteger('seconds', flags.seconds)) / WINDOWS;

const figures: Figure[] = [];
for (const { name, layout } of CASES) {
  const cluster = await LocalCluster.start(3);
  const { nodes } = cluster;
  const startMs = performance.now();
  await load(nodes, layout);
  const loadMs = performance.now() - startMs;
  await untilWhole(nodes);
  const copies = await numberOf(nodes[0]!, 'SELECT count(*) FROM sys.shards');
  const awake = 'SELECT count(*) FROM sys.raft_groups WHERE NOT quiet AND group_id > 0';
  await eventually('all shards are quiet', async () => (await numberOf(nodes[0]!, awake)) === 0);
  const samples = [];
  while (samples.length < WINDOWS) samples.push(await busiestPercent(nodes, windowMs));
  await cluster.close();
  figures.push(
    { name: `${name}: create, load and count`, value: loadMs, unit: 'ms' },
    {
      name: `${name}: idle with ${copies / nodes.length} copies, busiest node`,
      value: median(samples),
      unit: '% of a core',
      target: TARGET_PERCENT,
      samples,
    },
  );
}
reportFigures(figures, flags.json);
