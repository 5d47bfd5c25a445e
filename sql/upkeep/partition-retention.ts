import {
  type Cluster,
  type ClusterState,
  type MetadataCommand,
  parameterValue,
  type Table,
  TABLE_PARAMETERS,
} from '../../cluster/index.js';
import type { Clock, Timer } from '../../raft/index.js';
import { timeKeyOf } from '../catalog/partition-keys.js';
import { partitionValuesOf } from '../catalog/partitions.js';
import { refusalOf } from '../catalog/table-access.js';
import { memoize } from '../memoize.js';

/** Between two looks lies a tenth of the shortest retention, within these bounds. */
const MIN_INTERVAL_MS = 1000;
const MAX_INTERVAL_MS = 10 * 60_000;

function retentionOf({ definition }: Table): number | undefined {
  return parameterValue(TABLE_PARAMETERS.partitionRetention, definition);
}

/** Undefined if no table has a retention. */
const intervalOf = memoize((tables: ClusterState['tables']) => {
  const shortest = [...tables.values()].reduce(
    (least, table) => Math.min(least, retentionOf(table) ?? Infinity),
    Infinity,
  );
  if (shortest === Infinity) return undefined;
  return Math.min(Math.max(shortest / 10, MIN_INTERVAL_MS), MAX_INTERVAL_MS);
});

/** On the master, drops the partitions that can hold only rows older than `partition_retention`. */
export class PartitionRetention {
  readonly #cluster: Pick<Cluster, 'metadata' | 'node'>;
  readonly #clock: Clock;
  readonly #stopListening: () => void;
  #alarm: { readonly timer: Timer; readonly intervalMs: number } | undefined;

  constructor(cluster: Pick<Cluster, 'metadata' | 'node'>, clock: Clock) {
    this.#cluster = cluster;
    this.#clock = clock;
    this.#stopListening = cluster.metadata.onChange(() => this.#schedule());
    this.#schedule();
  }

  close(): void {
    this.#stopListening();
    this.#cancel();
  }

  #cancel(): void {
    this.#alarm?.timer.cancel();
    this.#alarm = undefined;
  }

  #schedule(): void {
    const { metadata, node } = this.#cluster;
    const intervalMs =
      metadata.master === node.id ? intervalOf(metadata.current.tables) : undefined;
    if (intervalMs === this.#alarm?.intervalMs) return;
    this.#cancel();
    if (intervalMs === undefined) return;
    const timer = this.#clock.after(intervalMs, () => {
      this.#cancel();
      this.#schedule();
      // What an election or a dropped table makes fail is found again the next time.
      this.#dropExpired().catch(() => undefined);
    });
    this.#alarm = { timer, intervalMs };
  }

  async #dropExpired(): Promise<void> {
    const { metadata } = this.#cluster;
    for (const table of metadata.current.tables.values()) {
      if (!this.#commandFor(table)) continue;
      // Only a current state may decide, since the retention may just have been raised.
      const current = (await metadata.read()).tables.get(table.id);
      const command = current && this.#commandFor(current);
      if (command) await metadata.submit(command);
    }
  }

  #commandFor(table: Table): MetadataCommand | undefined {
    const retentionMs = retentionOf(table);
    if (retentionMs === undefined) return undefined;
    const { position, keyFor, compare } = timeKeyOf(table.definition)!;
    // A row of the age limit would go into this partition, so those before it hold only older ones.
    const oldestKept = keyFor(Math.floor(this.#clock.wallMs() - retentionMs));
    if (oldestKept === undefined) return undefined;
    const expired = table.partitions.filter((partition) => {
      const key = partitionValuesOf(partition)[position] ?? null;
      return (
        key !== null &&
        compare(key, oldestKept) < 0 &&
        !refusalOf(table, 'dropPartition', partition)
      );
    });
    if (expired.length === 0) return undefined;
    return { kind: 'dropPartitions', tableId: table.id, idents: expired.map(({ ident }) => ident) };
  }
}
