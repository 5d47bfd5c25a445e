import { describe, expect, test } from 'vitest';
import { valuesOf } from '../values/index.js';
import { checkShardFiles, type ShardReader, ShardScanner, SystemColumn } from './index.js';
import { Model } from './testing/model.js';
import { scanRows, type StoredRow, write } from './testing/rows.js';
import { ShardCluster } from './testing/shard-cluster.js';
import { SHARDS_DIRECTORY, type ShardNode } from './testing/shard-node.js';

const KEY_COUNT = 150;
const STEPS = 200;
const SEED_COUNT = Number(process.env.SHARD_SEEDS ?? 4);

interface OpenReader {
  readonly node: ShardNode;
  readonly store: ShardNode['store'];
  readonly reader: ShardReader;
  readonly rows: StoredRow[];
}

class Run {
  readonly #model: Model;
  readonly #readers: OpenReader[] = [];
  #epoch = 0;

  constructor(
    readonly cluster: ShardCluster,
    readonly isKeyed: boolean,
  ) {
    this.#model = new Model(isKeyed);
  }

  async step(): Promise<void> {
    const { cluster } = this;
    const node = this.#pick(cluster.nodes);
    const roll = cluster.random() * 100;
    const copy = node.process?.store.get(1);
    const mayStayDown = cluster.nodes.length > 1 && cluster.nodes.every((each) => each.process);
    if (roll < 62) await this.#write();
    else if (roll < 63) await this.#truncate();
    else if (roll < 67) await cluster.clock.advance(cluster.random() * 4000);
    else if (!copy) await (roll < 85 ? cluster.restart(node.id) : this.#write());
    // Flushes and merges go on in the background, under later writes and crashes.
    else if (roll < 79) void copy.flush();
    else if (roll < 83) void copy.optimize({ maxSegments: this.#pick([1, 2, undefined]) });
    else if (roll < 85) void copy.optimize({ onlyExpungeDeletes: true });
    else if (roll < 90) await this.#openReader(node);
    else if (roll < 95) this.#checkReader();
    else if (mayStayDown) cluster.kill(node.id);
    else await cluster.restart(node.id);
  }

  async finish() {
    const { cluster } = this;
    while (this.#readers.length > 0) this.#checkReader();
    for (const node of cluster.nodes) if (!node.process) await cluster.restart(node.id);
    for (const node of cluster.nodes) {
      expect(await cluster.rows(node.id)).toEqual(this.#model.rows);
      expect(cluster.copy(node.id).liveRowCount).toBe(this.#model.rows.length);
      await cluster.run(cluster.copy(node.id).flush());
      this.#checkHistory(node);
    }
    await cluster.clock.advance(60_000);
    for (const node of cluster.nodes) {
      await cluster.run(cluster.copy(node.id).optimize({ maxSegments: 1 }));
      const { segments } = cluster.copy(node.id).stats();
      const live = this.#model.rows.length;
      expect(segments).toMatchObject(live > 0 ? [{ liveRows: live, deletedRows: 0 }] : []);
      await cluster.clock.advance(100);
      const report = await cluster.run(
        checkShardFiles(SHARDS_DIRECTORY, node.disk, node.commitStore),
      );
      expect(report).toMatchObject({
        problems: [],
        files: (await cluster.run(node.files())).length,
      });
    }
  }

  async #write() {
    const { cluster } = this;
    const { mode, rows } = this.#model.randomWrite(cluster.random, KEY_COUNT);
    const proposal = cluster.proposal(write(mode, rows, this.isKeyed), { epoch: this.#epoch });
    const outcome = await cluster.send(proposal);
    expect(outcome).toMatchObject(this.#model.write(mode, rows));
    if (cluster.random() > 0.1) return;
    if (cluster.random() < 0.3) await cluster.restart(cluster.leader()!.group.member);
    expect(await cluster.send(proposal)).toEqual(outcome);
  }

  async #truncate() {
    await this.cluster.send(this.cluster.proposal({ kind: 'truncate' }, { epoch: ++this.#epoch }));
    this.#model.truncate();
  }

  async #openReader(node: ShardNode) {
    const rows = await this.cluster.rows(node.id);
    expect(rows).toEqual(this.#model.rows);
    const reader = this.cluster.copy(node.id).readLocal();
    this.#readers.push({ node, store: node.store, reader, rows });
  }

  /** An old view, read in shares as a worker would, and by key as the main thread would. */
  #checkReader() {
    const open = this.#readers.shift();
    if (!open || open.node.process?.store !== open.store) return;
    const { node, reader, rows } = open;
    const worker = new ShardScanner({ disk: node.disk, blockCacheBytes: 100_000, maxOpenFiles: 2 });
    const posted = structuredClone(reader.view);
    const inOrder = (found: StoredRow[]) => found.sort((left, right) => left.seqNo - right.seqNo);
    const shares = [0, 1, 2].map((index) =>
      scanRows(worker, posted, { share: { index, count: 3 } }),
    );
    expect(inOrder(shares.flat())).toEqual(rows);
    expect(posted.liveRowCount).toBe(rows.length);
    if (this.isKeyed) {
      const isWanted = ({ key }: StoredRow) => key! % 3 === 0;
      const keys = Array.from({ length: KEY_COUNT }, (_, at) => [(at * 3) % KEY_COUNT]);
      const wanted = rows.filter(isWanted);
      expect(inOrder(scanRows(node.store.scanner, reader.view, { keys }))).toEqual(wanted);
      expect(inOrder(scanRows(worker, posted, { keys }).filter(isWanted))).toEqual(wanted);
    }
    reader.release();
  }

  /** Every operation that the copy says it retains is there, with the version that it ended. */
  #checkHistory(node: ShardNode) {
    const copy = this.cluster.copy(node.id);
    const { historyFromSeqNo, segments, path } = copy.stats();
    const stored = new Set();
    for (const { generation } of segments) {
      const reader = node.store.scanner.readers.get(`${path}/${generation}.segment`);
      for (let block = 0; block < reader.blockCount; block++) {
        for (const seqNo of valuesOf(reader.column(block, SystemColumn.seqNo))) stored.add(seqNo);
      }
    }
    const { nextSeqNo, endedBy } = this.#model;
    const retained = [...Array<never>(nextSeqNo).keys()].filter(
      (seqNo) => (endedBy.get(seqNo) ?? seqNo) >= historyFromSeqNo,
    );
    expect(retained.filter((seqNo) => !stored.has(seqNo))).toEqual([]);
  }

  #pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.cluster.random() * items.length)]!;
  }
}

describe.each(['a', 'abc'])('on nodes %s, random operations match a Map', (nodes) => {
  test.each(Array.from({ length: SEED_COUNT }, (_, at) => at + 1))('seed %i', async (seed) => {
    const options = {
      flushThresholdBytes: seed % 2 === 0 ? 4000 : 2 ** 20,
      historyRetentionMs: seed % 3 === 0 ? 5000 : 0,
      retentionLeasePeriodMs: seed % 4 < 2 ? 1000 : 1_000_000,
      maxConcurrentMerges: 2,
    };
    const limits = { maxConcurrentMerges: 2 };
    const run = new Run(await ShardCluster.start({ seed, nodes, options, limits }), seed % 4 !== 3);
    for (let step = 0; step < STEPS; step++) await run.step();
    await run.finish();
  });
});
