import type { RaftError } from './group.js';

/** The reads that arrived in one turn, which share one promise. */
class Batch {
  readonly promise: Promise<void>;
  resolve!: () => void;
  reject!: (error: RaftError) => void;
  /** The ID of the first request sent after these reads arrived. Later ones confirm them too. */
  id = Infinity;
  /** What must be applied first, once the leader has said. */
  index = Infinity;
  ageTicks = 0;

  constructor() {
    this.promise = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }
}

/** Reads that wait for the leader's confirmation, and then for the state machine. */
export class PendingReads {
  #unconfirmed: Batch[] = [];
  #confirmed: Batch[] = [];
  #lastId: number;
  #requestDue = false;

  /** IDs start far from those of an earlier run, whose answers may still be on their way. */
  constructor(firstId: number) {
    this.#lastId = firstId;
  }

  get isEmpty(): boolean {
    return this.#unconfirmed.length === 0 && this.#confirmed.length === 0;
  }

  /** How long the oldest read has been waiting for the leader. */
  get unconfirmedTicks(): number {
    return this.#unconfirmed[0]?.ageTicks ?? 0;
  }

  add(): Promise<void> {
    let batch = this.#unconfirmed.at(-1);
    if (batch?.id !== Infinity) this.#unconfirmed.push((batch = new Batch()));
    this.#requestDue = true;
    return batch.promise;
  }

  /** The ID of the request to send now, if one is due. */
  takeRequest(): number | undefined {
    const batch = this.#requestDue ? this.#unconfirmed.at(-1) : undefined;
    this.#requestDue = false;
    if (batch === undefined) return undefined;
    batch.id = Math.min(batch.id, ++this.#lastId);
    return this.#lastId;
  }

  /** The last request, or its answer, may have been lost. */
  askAgain(): void {
    this.#requestDue = true;
  }

  tick(): void {
    for (const batch of this.#unconfirmed) batch.ageTicks++;
    if (this.unconfirmedTicks > 1) this.askAgain();
  }

  confirm(id: number, index: number): void {
    if (id > this.#lastId) return;
    while (this.#unconfirmed.length > 0 && this.#unconfirmed[0]!.id <= id) {
      const batch = this.#unconfirmed.shift()!;
      batch.index = index;
      this.#confirmed.push(batch);
    }
  }

  release(appliedIndex: number): void {
    while (this.#confirmed.length > 0 && this.#confirmed[0]!.index <= appliedIndex) {
      this.#confirmed.shift()!.resolve();
    }
  }

  failUnconfirmed(error: () => RaftError): void {
    for (const batch of this.#unconfirmed) batch.reject(error());
    this.#unconfirmed = [];
  }

  failAll(error: () => RaftError): void {
    this.failUnconfirmed(error);
    for (const batch of this.#confirmed) batch.reject(error());
    this.#confirmed = [];
  }
}
