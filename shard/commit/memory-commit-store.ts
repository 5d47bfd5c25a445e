import type { GroupId } from '../../raft/index.js';
import type { CommitStore } from './commit-store.js';

export interface MemoryCommitStoreOptions {
  /** Decides how many unfinished changes a crash keeps. Without it, all are lost. */
  readonly random?: () => number;
  /** A change is durable, and settles, once this resolves and the earlier ones have. */
  readonly delay?: () => Promise<void>;
}

interface Records {
  identity: Uint8Array | undefined;
  readonly commitPoints: Map<GroupId, Uint8Array>;
}

type Change = (records: Records) => void;

const NEVER = (): Promise<never> => new Promise(() => undefined);

/** One process's view of a commit store in memory. After `crash`, its calls never settle. */
export class MemoryCommitStore implements CommitStore {
  readonly #options: MemoryCommitStoreOptions;
  #records: Records = { identity: undefined, commitPoints: new Map() };
  readonly #unfinished: Change[] = [];
  #last: Promise<unknown> = Promise.resolve();
  #alive = true;
  #nextFailure: Error | undefined;

  constructor(options: MemoryCommitStoreOptions = {}) {
    this.#options = options;
  }

  /** Keeps some prefix of the unfinished changes, and gives the next process's view. */
  crash(): MemoryCommitStore {
    const kept = Math.floor((this.#options.random?.() ?? 0) * (this.#unfinished.length + 1));
    for (const change of this.#unfinished.splice(0).slice(0, kept)) change(this.#records);
    this.#alive = false;
    const next = new MemoryCommitStore(this.#options);
    next.#records = this.#records;
    return next;
  }

  /** The next change to finish is rejected with the error, and has no effect. */
  failNextChange(error: Error): void {
    this.#nextFailure = error;
  }

  /** Takes back a `failNextChange` that no change has met yet. */
  cancelFailure(): void {
    this.#nextFailure = undefined;
  }

  readIdentity(): Promise<Uint8Array | undefined> {
    return this.#inTurn(() => this.#records.identity);
  }

  saveIdentity(identity: Uint8Array): Promise<void> {
    const copy = new Uint8Array(identity);
    return this.#change((records) => (records.identity = copy));
  }

  readCommitPoints(): Promise<Map<GroupId, Uint8Array>> {
    return this.#inTurn(() => new Map(this.#records.commitPoints));
  }

  saveCommitPoint(group: GroupId, commitPoint: Uint8Array): Promise<void> {
    const copy = new Uint8Array(commitPoint);
    return this.#change((records) => records.commitPoints.set(group, copy));
  }

  removeCommitPoint(group: GroupId): Promise<void> {
    return this.#change((records) => records.commitPoints.delete(group));
  }

  close(): Promise<void> {
    return this.#inTurn(() => undefined);
  }

  #change(change: Change): Promise<void> {
    if (!this.#alive) return NEVER();
    this.#unfinished.push(change);
    const finish = (): void => {
      this.#unfinished.shift();
      const failure = this.#nextFailure;
      this.#nextFailure = undefined;
      if (failure) throw failure;
      change(this.#records);
    };
    return this.#inTurn(finish, this.#options.delay?.());
  }

  #inTurn<Result>(action: () => Result, delay?: Promise<void>): Promise<Result> {
    const result = Promise.all([this.#last, delay]).then(() => (this.#alive ? action() : NEVER()));
    this.#last = result.catch(() => undefined);
    return result;
  }
}
