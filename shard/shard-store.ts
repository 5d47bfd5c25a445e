import { EMPTY_POSITION, type GroupId } from '../raft/index.js';
import { assert } from '../values/index.js';
import { decodeCommitPoint, readShardCommitPoints } from './commit/commit-point.js';
import type { CommitPoint } from './commit/generated/commit-point.js';
import { removeGarbage } from './commit/remove-garbage.js';
import { newFolderName } from './commit/shard-folder.js';
import { BufferBudget } from './copy/buffer-budget.js';
import { LocalCopy } from './copy/local-copy.js';
import type { NodeResources } from './copy/node-resources.js';
import { PendingWork } from './copy/pending-work.js';
import { Semaphore } from './copy/semaphore.js';
import { DEFAULT_MAX_OPEN_FILES } from './read/segment-readers.js';
import { ShardScanner } from './read/shard-scanner.js';
import { Throttle } from './recovery/throttle.js';
import type {
  OpenShardOptions,
  ShardCopy,
  ShardStore,
  ShardStoreOptions,
  StoreLimits,
} from './shard-interface.js';
import { EMPTY_HEADER } from './state/state-header.js';

export const DEFAULT_STORE_LIMITS: StoreLimits = {
  bufferBytes: 128 * 2 ** 20,
  blockCacheBytes: 64 * 2 ** 20,
  maxOpenFiles: DEFAULT_MAX_OPEN_FILES,
  maxConcurrentFlushes: 2,
  maxConcurrentMerges: 1,
  recoveryBytesPerSecond: 40 * 2 ** 20,
};

export async function openShardStore(options: ShardStoreOptions): Promise<ShardStore> {
  const { disk, directory, commitStore } = options;
  const stored = await readShardCommitPoints(commitStore);
  const points = new Map(stored.map(([id, bytes]) => [id, decodeCommitPoint(id, bytes)]));
  await disk.makeDirectory(directory);
  await removeGarbage(disk, directory, [...points.values()]);
  return new LocalStore(options, points);
}

class LocalStore implements ShardStore {
  readonly scanner: ShardScanner;
  readonly #node: NodeResources;
  readonly #copies = new Map<GroupId, LocalCopy>();
  /** The commit points of the copies that are not open. */
  readonly #points: Map<GroupId, CommitPoint>;
  /** The last of the openings and removals of each shard that are under way. */
  readonly #turns = new Map<GroupId, Promise<unknown>>();
  readonly #work = new PendingWork();
  #isClosed = false;

  constructor({ limits: given, ...options }: ShardStoreOptions, points: Map<GroupId, CommitPoint>) {
    const limits = { ...DEFAULT_STORE_LIMITS, ...given };
    this.scanner = new ShardScanner({ ...limits, disk: options.disk });
    this.#points = points;
    this.#node = {
      ...options,
      readers: this.scanner.readers,
      budget: new BufferBudget(limits.bufferBytes),
      flushSlots: new Semaphore(limits.maxConcurrentFlushes),
      mergeSlots: new Semaphore(limits.maxConcurrentMerges),
      recoveryThrottle: new Throttle(options.clock, limits.recoveryBytesPerSecond),
      discard: (path) => this.#discard(path),
    };
  }

  open({ id, member, founding, options }: OpenShardOptions): Promise<ShardCopy> {
    return this.#inTurn(id, async () => {
      const present = this.#copies.get(id) ?? this.#points.get(id);
      if (present && present.member !== member) await this.#remove(id);
      assert(!this.#isClosed, 'the shard store is open');
      assert(!this.#copies.has(id), `shard ${id} is opened once`);
      const point = this.#points.get(id) ?? {
        member,
        folder: newFolderName(id, this.#node.random),
        nextGeneration: 1,
        position: founding ?? EMPTY_POSITION,
        header: EMPTY_HEADER,
        segments: [],
      };
      const copy = new LocalCopy(this.#node, { id, point, options });
      this.#points.delete(id);
      this.#copies.set(id, copy);
      return copy;
    });
  }

  get(id: GroupId): ShardCopy | undefined {
    return this.#copies.get(id);
  }

  remove(id: GroupId): Promise<void> {
    return this.#inTurn(id, () => this.#remove(id));
  }

  storedIds(): GroupId[] {
    return [...this.#copies.keys(), ...this.#points.keys()].sort((first, second) => first - second);
  }

  setLimits({ bufferBytes, recoveryBytesPerSecond }: Partial<StoreLimits>): void {
    const { budget, recoveryThrottle } = this.#node;
    budget.limitBytes = bufferBytes ?? budget.limitBytes;
    recoveryThrottle.bytesPerSecond = recoveryBytesPerSecond ?? recoveryThrottle.bytesPerSecond;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(Array.from(this.#copies.values(), (copy) => copy.close()));
    await this.#work.finished();
    this.scanner.close();
  }

  async #remove(id: GroupId): Promise<void> {
    const { raftHost, commitStore, directory } = this.#node;
    const [copy, point] = [this.#copies.get(id), this.#points.get(id)];
    this.#copies.delete(id);
    this.#points.delete(id);
    // The copy is closed first, since a commit after the removal would bring it back.
    await Promise.all([copy?.close(), raftHost.remove(id)]);
    await commitStore.removeCommitPoint(id);
    copy?.removeFiles();
    if (point) this.#discard(`${directory}/${point.folder}`);
  }

  #discard(path: string): void {
    const { disk, logger, readers } = this.#node;
    readers.forget(path);
    this.#work.add(disk.remove(path)).catch((error: unknown) => {
      logger.warn({ path, err: error }, 'A file that is no longer needed stays until a restart');
    });
  }

  #inTurn<Result>(id: GroupId, work: () => Promise<Result>): Promise<Result> {
    const result = Promise.allSettled([this.#turns.get(id)])
      .then(work)
      .finally(() => this.#turns.get(id) === result && this.#turns.delete(id));
    this.#turns.set(id, result);
    return this.#work.add(result);
  }
}
