import { type GroupId, type MemberId, RaftError, type RaftGroup } from '../../raft/index.js';
import type { ColumnId } from '../../values/index.js';
import type { Outcome, Proposal } from '../generated/commands.js';
import { planExpunge, planForcedMerge, planMerge } from '../merge/merge-policy.js';
import { type MergePlanner, Merger } from '../merge/merger.js';
import { isCorruption, isDamageIn } from '../read/corruption.js';
import { releaseSpares } from '../recovery/incoming-segments.js';
import { RecoveryTracker } from '../recovery/recovery-tracker.js';
import type { OptimizeOptions, ShardCopy, ShardReader } from '../shard-interface.js';
import type { ColumnStatistics, ShardStats } from '../shard-stats.js';
import { columnStatistics, copyStats } from './copy-stats.js';
import { Flusher } from './flusher.js';
import { LeaseKeeper } from './lease-keeper.js';
import type { NodeResources } from './node-resources.js';
import { type EntryResult, Proposer } from './proposer.js';
import { type MachineParts, ShardMachine } from './shard-machine.js';
import { Storage, type StorageOptions } from './storage.js';

/** Puts the parts of a copy together. */
export class LocalCopy implements ShardCopy {
  readonly id: GroupId;
  readonly group: RaftGroup<EntryResult>;
  readonly #storage: Storage;
  readonly #parts: MachineParts;
  readonly #proposer: Proposer;
  readonly #leases: LeaseKeeper;

  constructor(node: NodeResources, options: Omit<StorageOptions, 'onCommit' | 'onDamage'>) {
    const storage = new Storage(node, {
      ...options,
      onCommit: () => this.#afterCommit(),
      onDamage: (error) => this.#rebuild(error),
    });
    const wake = (): void => this.#wake();
    this.id = options.id;
    this.#storage = storage;
    this.#parts = {
      storage,
      flusher: new Flusher(storage, wake),
      merger: new Merger(storage, wake),
      tracker: new RecoveryTracker(node.clock),
      spares: new Map(),
      onChange: () => this.#leases.prompt(),
    };
    this.group = node.raftHost.start(this.id, storage.member, new ShardMachine(this.#parts));
    this.#proposer = new Proposer(this.group, node.clock);
    this.#leases = new LeaseKeeper(storage, this.group, this.#proposer);
    this.group.onChange(() => this.#leases.prompt());
    if (storage.damage) this.#rebuild(storage.damage);
    else this.optionsChanged();
  }

  get member(): MemberId {
    return this.#storage.member;
  }

  get liveRowCount(): number {
    return this.#storage.contents.header.liveRowCount;
  }

  propose(proposal: Proposal): Promise<Outcome> {
    return this.#proposer.propose(proposal);
  }

  async setLease(holder: string, seqNo: number | undefined): Promise<void> {
    await this.#proposer.send({ kind: 'setLease', holder, retainedSeqNo: seqNo });
  }

  async read(): Promise<ShardReader> {
    this.#checkServing();
    await this.group.readIndex();
    return this.readLocal();
  }

  readLocal(): ShardReader {
    this.#checkServing();
    const { contents } = this.#storage;
    return { view: contents.view(), release: contents.commit.files.share() };
  }

  async flush(): Promise<void> {
    await this.#parts.flusher.flush();
    if (this.#storage.isUsable) this.group.trimLog();
  }

  async checkpoint(): Promise<void> {
    await this.#parts.flusher.flush();
    await this.#leases.update();
  }

  async optimize(options: OptimizeOptions = {}): Promise<void> {
    const { flusher, merger } = this.#parts;
    // The leases follow the first commit, and the second lets the merges see where they are.
    await this.checkpoint();
    await flusher.flush();
    await merger.force(plannerFor(options));
    if (options.flush !== false) await this.flush();
  }

  reportCorruption(error: Error): void {
    const { segments } = this.#storage.contents.commit;
    if (segments.some(({ path }) => isDamageIn(error, path))) this.#storage.fail(error);
  }

  optionsChanged(): void {
    this.#parts.flusher.review();
    this.#parts.merger.review();
    this.#leases.prompt();
  }

  stats(): ShardStats {
    return copyStats(this.#parts);
  }

  columnStatistics(column: ColumnId): ColumnStatistics | undefined {
    try {
      return this.#storage.isUsable ? columnStatistics(this.#storage, column) : undefined;
    } catch (error) {
      if (!isCorruption(error)) throw error;
      this.reportCorruption(error);
      return undefined;
    }
  }

  async close(): Promise<void> {
    const closed = this.#storage.close();
    this.#leases.close();
    this.#parts.merger.close();
    this.#parts.flusher.reset();
    await closed;
    releaseSpares(this.#parts.spares);
  }

  /** Once the copy is closed and its commit point is gone. */
  removeFiles(): void {
    this.#storage.removeFiles();
  }

  /** The caller should ask another copy, as it would if this one did not lead. */
  #checkServing(): void {
    const { isUsable, damage } = this.#storage;
    if (isUsable) return;
    const reason = damage ? `awaits rebuilding. ${damage.message}` : 'is closed';
    const leader = this.group.leader === this.member ? undefined : this.group.leader;
    throw new RaftError('notLeader', `This copy of shard ${this.id} ${reason}`, leader);
  }

  #afterCommit(): void {
    this.#parts.merger.review();
    this.#leases.prompt();
    this.#wake();
  }

  #wake(): void {
    if (this.#storage.isUsable) this.group.stateMachineChanged();
  }

  #rebuild(error: Error): void {
    const message = 'A shard copy is damaged, and will be rebuilt from a peer';
    this.#storage.node.logger.error({ shard: this.id, err: error }, message);
    this.#parts.flusher.reset();
    this.group.rebuild();
  }
}

function plannerFor({ maxSegments, onlyExpungeDeletes }: OptimizeOptions): MergePlanner {
  if (onlyExpungeDeletes) return planExpunge;
  if (maxSegments === undefined) return planMerge;
  return (segments) => planForcedMerge(segments, Math.max(1, maxSegments));
}
