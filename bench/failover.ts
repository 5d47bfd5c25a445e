// How long writes pause when a leader is killed or freezes. The nodes take turns as the victim,
// each when it leads some of a table's shards, and every write has rows for all the shards.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { eventually, LocalCluster, type LocalNode, untilWhole } from '../chaos/index.js';
import { type Figure, median, positiveInteger, reportFigures } from './figures.js';

const ROWS_PER_WRITE = 60;
const WARM_UP_MS = 1000;

interface Fault {
  readonly name: string;
  readonly medianTargetMs: number;
  strike(node: LocalNode): unknown;
  undo(node: LocalNode): void;
}

const FAULTS: readonly Fault[] = [
  { name: 'SIGKILL', medianTargetMs: 500, strike: (n) => n.kill(), undo: (n) => n.launch() },
  { name: 'SIGSTOP', medianTargetMs: 3000, strike: (n) => n.freeze(), undo: (n) => n.thaw() },
];

/** Writes through one node without a break. Any error fails the benchmark. */
class Writer {
  readonly writes: { startMs: number; endMs: number }[] = [];
  readonly #done: Promise<void>;
  #isStopped = false;

  constructor(node: LocalNode) {
    this.#done = this.#write(node);
  }

  /** When the first write that began after the given moment was acknowledged. */
  async resumedAfter(momentMs: number): Promise<number> {
    const find = () => this.writes.find(({ startMs }) => startMs > momentMs);
    return (await eventually('writes resume', find)).endMs;
  }

  stop(): Promise<void> {
    this.#isStopped = true;
    return this.#done;
  }

  async #write(node: LocalNode): Promise<void> {
    while (!this.#isStopped) {
      const startMs = performance.now();
      await node.sql(`INSERT INTO events SELECT * FROM generate_series(1, ${ROWS_PER_WRITE})`);
      this.writes.push({ startMs, endMs: performance.now() });
    }
  }
}

async function playRound(nodes: readonly LocalNode[], victim: LocalNode, fault: Fault) {
  await eventually(`${victim.name} leads a shard`, async () => {
    const query = `SELECT 1 FROM sys.shards WHERE "primary" AND node['name'] = ?`;
    return (await victim.sql(query, [victim.name])).rowcount > 0;
  });
  const writers = nodes.filter((node) => node !== victim).map((node) => new Writer(node));
  // Not always at the same point between two ticks.
  await sleep(WARM_UP_MS + Math.random() * 100);
  const struckMs = performance.now();
  await fault.strike(victim);
  const resumed = await Promise.all(writers.map((writer) => writer.resumedAfter(struckMs)));
  fault.undo(victim);
  await untilWhole(nodes);
  await Promise.all(writers.map((writer) => writer.stop()));
  const writes = writers.flatMap((writer) => writer.writes);
  return {
    resumeMs: Math.max(...resumed) - struckMs,
    pauseMs: Math.max(...writes.map(({ startMs, endMs }) => endMs - startMs)),
    rowCount: writes.length * ROWS_PER_WRITE,
  };
}

const { values: flags } = parseArgs({
  options: { rounds: { type: 'string', default: '9' }, json: { type: 'string' } },
});
const roundCount = positiveInteger('rounds', flags.rounds);
const cluster = await LocalCluster.start(3);
const { nodes } = cluster;
await nodes[0]!.sql('CREATE TABLE events (id INTEGER) CLUSTERED INTO 6 SHARDS');

const figures: Figure[] = [];
let acknowledged = 0;
for (const fault of FAULTS) {
  const rounds = [];
  for (let round = 0; round < roundCount; round++)
    rounds.push(await playRound(nodes, nodes[round % nodes.length]!, fault));
  acknowledged += rounds.reduce((sum, { rowCount }) => sum + rowCount, 0);
  const resumes = rounds.map(({ resumeMs }) => resumeMs);
  const pauses = rounds.map(({ pauseMs }) => pauseMs);
  figures.push(
    {
      name: `${fault.name}: writes resume, median of ${roundCount}`,
      value: median(resumes),
      unit: 'ms',
      target: fault.medianTargetMs,
      samples: resumes,
    },
    {
      name: `${fault.name}: longest pause, until the node is back`,
      value: Math.max(...pauses),
      unit: 'ms',
      target: 3000,
      samples: pauses,
    },
  );
}
const stored = Number((await nodes[0]!.sql('SELECT count(*) FROM events')).rows[0]![0]);
await cluster.close();
if (stored !== acknowledged) throw new Error(`${stored} rows are stored, not ${acknowledged}`);
reportFigures(figures, flags.json);
