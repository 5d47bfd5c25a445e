import type { Cluster, Hold, HoldTable, Table, TableId } from '../../cluster/index.js';
import type { Clock, Timer } from '../../raft/index.js';
import { SqlError } from '../../values/index.js';

const SWEEP_MS = 1000;

/** The master ends a hold once its node has been out of reach for this many sweeps in a row. */
const ABSENT_SWEEPS = 10;

/**
 * Takes holds for this node's statements, and ends those that no statement will finish: its own
 * after a failure or a restart and, on the master, those of nodes that are gone.
 */
export class TableHolds {
  readonly #cluster: Pick<Cluster, 'metadata' | 'transport' | 'node'>;
  readonly #clock: Clock;
  readonly #inUse = new Set<TableId>();
  readonly #stopListening: () => void;
  #absences = new Map<TableId, number>();
  #timer: Timer | undefined;

  constructor(cluster: Pick<Cluster, 'metadata' | 'transport' | 'node'>, clock: Clock) {
    this.#cluster = cluster;
    this.#clock = clock;
    this.#stopListening = cluster.metadata.onChange(() => this.#watch());
    this.#watch();
  }

  /** No write reaches the table while the work runs, whose last command must end the hold. */
  async during(
    request: Omit<HoldTable, 'node'>,
    signal: AbortSignal,
    work: (table: Table, hold: Hold) => Promise<void>,
  ): Promise<void> {
    const { metadata, node } = this.#cluster;
    const { tableId } = request;
    if (this.#inUse.has(tableId))
      throw new SqlError('versionConflict', 'The table is being changed by another statement');
    this.#inUse.add(tableId);
    try {
      const state = await metadata.submit({ kind: 'holdTable', node: node.id, ...request }, signal);
      const table = state.tables.get(tableId);
      const hold = table?.hold;
      if (hold?.node !== node.id)
        throw new SqlError('versionConflict', 'The table was changed by another statement');
      await work(table!, hold).catch(async (error: unknown) => {
        await this.#release(tableId, hold);
        throw error;
      });
    } finally {
      this.#inUse.delete(tableId);
    }
  }

  close(): void {
    this.#stopListening();
    this.#timer?.cancel();
  }

  #held(): Table[] {
    return [...this.#cluster.metadata.current.tables.values()].filter(({ hold }) => hold);
  }

  /** There is a timer only while there is a hold. */
  #watch(): void {
    if (this.#timer || this.#held().length === 0) return;
    this.#timer = this.#clock.after(SWEEP_MS, () => {
      this.#timer = undefined;
      this.#sweep();
      this.#watch();
    });
  }

  #sweep(): void {
    const { metadata, transport, node } = this.#cluster;
    const absences = new Map<TableId, number>();
    for (const { id, hold } of this.#held()) {
      const isOwn = hold!.node === node.id;
      if (!isOwn && metadata.master === node.id && !transport.isAlive(hold!.node))
        absences.set(id, (this.#absences.get(id) ?? 0) + 1);
      const isAbandoned = isOwn ? !this.#inUse.has(id) : (absences.get(id) ?? 0) >= ABSENT_SWEEPS;
      if (isAbandoned) void this.#release(id, hold!);
    }
    this.#absences = absences;
  }

  /** If it fails, a later sweep tries again. */
  async #release(tableId: TableId, { epoch }: Hold): Promise<void> {
    await this.#cluster.metadata
      .submit({ kind: 'releaseHold', tableId, epoch })
      .catch(() => undefined);
  }
}
