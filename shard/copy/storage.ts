import type { GroupId, MemberId } from '../../raft/index.js';
import { SqlError } from '../../values/index.js';
import type { Commit, CommitDraft } from '../commit/commit.js';
import { Committer } from '../commit/committer.js';
import type { CommitPoint } from '../commit/generated/commit-point.js';
import { loadCommit } from '../commit/load-commit.js';
import { type FileHold, segmentFile, ShardFolder } from '../commit/shard-folder.js';
import { isCorruption } from '../read/corruption.js';
import type { ShardOptions } from '../shard-options.js';
import { Contents } from '../state/contents.js';
import {
  type SegmentOutput,
  type ShardTask,
  storageError,
  type TaskOutput,
} from '../tasks/task.js';
import type { NodeResources } from './node-resources.js';
import { PendingWork } from './pending-work.js';
import { Semaphore } from './semaphore.js';

export interface StorageOptions {
  readonly id: GroupId;
  readonly point: Omit<CommitPoint, 'formatVersion'>;
  readonly options: () => ShardOptions;
  readonly onCommit: () => void;
  readonly onDamage: (error: Error) => void;
}

export interface WrittenSegment extends TaskOutput {
  readonly generation: number;
}

/** A copy's contents and files, and the rules by which flushes, merges and recoveries change them. */
export class Storage {
  readonly id: GroupId;
  readonly member: MemberId;
  readonly node: NodeResources;
  readonly options: () => ShardOptions;
  readonly folder: ShardFolder;
  readonly contents: Contents;
  readonly #hooks: Pick<StorageOptions, 'onCommit' | 'onDamage'>;
  readonly #committer: Committer;
  readonly #commitTurn = new Semaphore(1);
  readonly #work = new PendingWork();
  readonly #closing = new AbortController();
  #cancelled: Int32Array | undefined;
  #damage: Error | undefined;

  constructor(node: NodeResources, { id, point, options, ...hooks }: StorageOptions) {
    const { disk, commitStore } = node;
    this.id = id;
    this.member = point.member;
    this.node = node;
    this.options = options;
    this.#hooks = hooks;
    this.folder = new ShardFolder(disk, node.directory, point, node.discard);
    const { commit, damage } = loadCommit(point, this.folder, disk, node.readers);
    this.contents = new Contents(id, this.folder.name, commit);
    this.#damage = damage;
    const { member, folder } = this;
    this.#committer = new Committer({ id, member, folder, disk, commitStore });
  }

  /** While there is damage the contents are neither read nor committed. */
  get damage(): Error | undefined {
    return this.#damage;
  }

  get isUsable(): boolean {
    return !this.#damage && !this.closing.aborted;
  }

  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  checkUsable(): void {
    this.closing.throwIfAborted();
    if (this.#damage) throw this.#damage;
  }

  fail(error: Error): void {
    if (!this.isUsable) return;
    this.#damage = error;
    this.contents.dropBuffers();
    this.#hooks.onDamage(error);
  }

  /** Runs work that closing waits for. If it meets a damaged file of this copy, the copy fails. */
  run<Result>(work: () => Promise<Result>): Promise<Result> {
    const guarded = async (): Promise<Result> => {
      const earlierDamage = this.#damage;
      try {
        this.closing.throwIfAborted();
        return await work();
      } catch (error) {
        if (isCorruption(error) && !earlierDamage) this.fail(error);
        throw storageError(error);
      }
    };
    return this.#work.add(guarded());
  }

  /** Runs work during which nothing else commits. */
  exclusively<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#commitTurn.run(work, this.closing);
  }

  /** Within `exclusively`: saves the draft, and has `adopt` put it into the contents. */
  async commit(draft: CommitDraft, adopt: (commit: Commit) => void): Promise<void> {
    adopt(await this.#committer.save(draft, this.contents.commit));
    this.#hooks.onCommit();
  }

  /** Within `exclusively`: replaces the whole state. Only a new set of files repairs damage. */
  install(draft: CommitDraft, hasOnlyNewFiles: boolean): Promise<void> {
    return this.commit(draft, (commit) => {
      this.contents.install(commit);
      if (hasOnlyNewFiles) this.#damage = undefined;
    });
  }

  async runTask(task: ShardTask): Promise<TaskOutput> {
    const result = await this.node.taskRunner.run(task);
    if (result.kind === 'failed') throw SqlError.fromData(result.error);
    return result;
  }

  async writeSegment(
    scratch: FileHold,
    task: (output: SegmentOutput) => ShardTask,
  ): Promise<WrittenSegment> {
    await this.folder.make();
    this.closing.throwIfAborted();
    const { codec, indexes, droppedColumns } = this.options();
    const generation = this.folder.newGeneration();
    const output = {
      path: scratch.add(segmentFile(generation)),
      options: { codec, indexes, keyColumns: this.contents.header.keyColumns },
      droppedColumns,
      cancelled: (this.#cancelled ??= new Int32Array(new SharedArrayBuffer(4))),
    };
    const { rowCount, sizeBytes, keptRows } = await this.runTask(task(output));
    return { generation, rowCount, sizeBytes, keptRows };
  }

  async close(): Promise<void> {
    this.#closing.abort(new SqlError('cancelled', `The copy of shard ${this.id} is closed`));
    if (this.#cancelled) Atomics.store(this.#cancelled, 0, 1);
    await this.#work.finished();
    this.contents.dropBuffers();
  }

  /** Once the copy is closed and its commit point is gone. */
  removeFiles(): void {
    this.#committer.releaseFailedCommits();
    this.contents.commit.files.release();
    this.folder.retire();
  }
}
