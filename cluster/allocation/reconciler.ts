import {
  type Clock,
  foundingPosition,
  type MemberId,
  type NodeId,
  nodeOfMember,
} from '../../raft/index.js';
import type { ShardOptions, ShardStore } from '../../shard/index.js';
import type { Logger } from '../../values/index.js';
import { Chores } from '../chores.js';
import type { Metadata } from '../cluster-interface.js';
import { type ClusterState, partitionOf, type ShardId } from '../metadata/cluster-state.js';
import type { Placement } from '../metadata/generated/state.js';
import type { Partition, TableDefinition } from '../metadata/generated/table.js';
import { repeat } from '../waiting.js';
import { campaignUntilLed } from './campaign.js';
import { shardOptionsOf } from './shard-options.js';

export interface ReconcilerOptions {
  readonly node: NodeId;
  readonly metadata: Pick<Metadata, 'current' | 'read' | 'onChange'>;
  readonly store: ShardStore;
  /** The shards of which this node holds anything, be it only log entries. */
  readonly storedShards: () => ShardId[];
  readonly clock: Clock;
  readonly logger: Logger;
  readonly stopping: AbortSignal;
}

/** An open copy's options, and what they were derived from. */
interface Derived {
  readonly definition: TableDefinition;
  readonly partition: Partition | undefined;
  readonly options: ShardOptions;
}

const RETRY_MS = 1000;

/** Opening thousands of copies in one turn would cost this node's leaders their elections. */
const COPIES_PER_TURN = 16;

/** Opens and removes this node's shard copies, so that they follow the cluster state. */
export class Reconciler {
  readonly #options: ReconcilerOptions;
  readonly #chores: Chores<ShardId | 'start'>;
  readonly #derived = new Map<ShardId, Derived>();
  /** The shards to look at in the coming turns. */
  readonly #backlog = new Set<ShardId>();
  #started = false;
  /** A state with which all copies were found to agree. */
  #reconciled: ClusterState | undefined;

  constructor(options: ReconcilerOptions) {
    const { metadata, clock, logger, stopping } = options;
    this.#options = options;
    this.#chores = new Chores(logger, 'Could not open or remove a shard copy', stopping);
    metadata.onChange(() => this.#reconcile());
    repeat(clock, RETRY_MS, stopping, () => this.#reconcile());
  }

  finished(): Promise<void> {
    return this.#chores.finished();
  }

  /**
   * After a restart the metadata here may be older than the shards here. Acting on it could remove
   * a copy that it does not know yet, or make one afresh under the name of a member that has
   * already voted. So nothing is touched before a linearizable read.
   */
  async #start(): Promise<void> {
    await this.#options.metadata.read(this.#options.stopping);
    this.#started = true;
    this.#reconcile();
  }

  #reconcile(): void {
    if (!this.#started) return this.#chores.start('start', () => this.#start());
    const state = this.#options.metadata.current;
    const last = this.#reconciled;
    if (last?.placements === state.placements && last.tables === state.tables) return;
    this.#reconciled = state;
    const wasIdle = this.#backlog.size === 0;
    const stored = new Set(this.#options.storedShards());
    for (const shard of new Set([...state.placements.keys(), ...stored])) {
      const member = this.#wantedMember(shard);
      const copy = this.#options.store.get(shard);
      if (member !== undefined && this.#updateOptions(shard)) copy?.optionsChanged();
      const isAsWanted = member === undefined ? !stored.has(shard) : member === copy?.group.member;
      if (isAsWanted) continue;
      this.#reconciled = undefined;
      this.#backlog.add(shard);
    }
    if (wasIdle) this.#workOnBacklog();
  }

  #workOnBacklog(): void {
    let remaining = COPIES_PER_TURN;
    for (const shard of this.#backlog) {
      if (remaining-- === 0) return this.#options.clock.soon(() => this.#workOnBacklog());
      this.#backlog.delete(shard);
      this.#chores.start(shard, () => this.#settle(shard));
    }
  }

  async #settle(shard: ShardId): Promise<void> {
    const { store, metadata } = this.#options;
    const member = this.#wantedMember(shard);
    if (member === undefined) {
      await store.remove(shard);
      this.#derived.delete(shard);
    } else if (member !== store.get(shard)?.group.member) {
      this.#updateOptions(shard);
      await this.#open(metadata.current.placements.get(shard)!, member);
    }
  }

  async #open({ shard: id, founders, members }: Placement, member: MemberId): Promise<void> {
    const { store, clock } = this.#options;
    const copy = await store.open({
      id,
      member,
      founding: founders.includes(member) ? foundingPosition(founders) : undefined,
      options: () => this.#derived.get(id)!.options,
    });
    if (member === members[0]) campaignUntilLed(copy.group, clock);
  }

  #wantedMember(shard: ShardId): MemberId | undefined {
    const { metadata, node } = this.#options;
    const placement = metadata.current.placements.get(shard);
    const isHere = (member: MemberId): boolean => nodeOfMember(member) === node;
    return placement?.members.find(isHere) ?? placement?.leaving.find(isHere);
  }

  /** Tells whether they changed. */
  #updateOptions(shard: ShardId): boolean {
    const { placements, tables } = this.#options.metadata.current;
    const placement = placements.get(shard)!;
    const table = tables.get(placement.tableId)!;
    const { definition } = table;
    const partition = partitionOf(table, placement.partition);
    const known = this.#derived.get(shard);
    if (known?.definition === definition && known.partition === partition) return false;
    const options = shardOptionsOf(definition, partition);
    this.#derived.set(shard, { definition, partition, options });
    return true;
  }
}
