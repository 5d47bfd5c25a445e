import { getHeapStatistics } from 'node:v8';
import { SqlError } from '../../values/index.js';

const MEGABYTE = 2 ** 20;

/** The most that an HTTP body, once inflated, or a PostgreSQL message may hold. */
export const MAX_REQUEST_BYTES = 100 * MEGABYTE;

/** How long a client may fall silent in the middle of a request that holds memory. */
export const STALL_TIMEOUT_MS = 60_000;

/** Requests this small never wait, so that an overloaded node still answers queries and KILL. */
export const SMALL_REQUEST_BYTES = 64 * 1024;

export interface BudgetLimits {
  /** For all requests together, but for the one that has the overdraft. */
  readonly sharedBytes: number;
  readonly perRequestBytes: number;
  readonly maxWaitMs: number;
}

/** The memory of one request. */
export interface Claim {
  /**
   * Takes more, before it is allocated. A promise means that the request must wait, and read no
   * more meanwhile; it rejects if the request is refused. One call at a time.
   */
  grow(bytes: number): Promise<void> | undefined;
  release(): void;
}

interface Account {
  readonly age: number;
  bytes: number;
}

interface Waiter {
  readonly account: Account;
  readonly bytes: number;
  readonly settle: (refusal?: SqlError) => void;
}

/**
 * Bounds the memory of the requests in progress on a node. Those that find no room wait, oldest
 * first, and TCP passes the pressure on to their clients. A request does not know its full size at
 * the start, so all of them could end up waiting for each other: to rule that out, one request at
 * a time may overdraw.
 */
export class RequestBudget {
  readonly #limits: BudgetLimits;
  readonly #waiters: Waiter[] = [];
  #usedBytes = 0;
  #claimCount = 0;
  #overdrawn: Account | undefined;

  constructor(limits: BudgetLimits = limitsForHeap()) {
    this.#limits = limits;
  }

  claim(): Claim {
    const account = { age: this.#claimCount++, bytes: 0 };
    return { grow: (bytes) => this.#grow(account, bytes), release: () => this.#release(account) };
  }

  #grow(account: Account, bytes: number): Promise<void> | undefined {
    const total = account.bytes + bytes;
    if (total > this.#limits.perRequestBytes) return Promise.reject(this.#tooLarge());
    const isNext = account.age < (this.#waiters[0]?.account.age ?? Infinity);
    const isExempt = total <= SMALL_REQUEST_BYTES || account === this.#overdrawn;
    if (!isExempt && !(isNext && this.#admit(account, bytes))) return this.#wait(account, bytes);
    this.#charge(account, bytes);
    return undefined;
  }

  #admit(account: Account, bytes: number): boolean {
    const sharedBytes = this.#usedBytes - (this.#overdrawn?.bytes ?? 0);
    if (sharedBytes + bytes <= this.#limits.sharedBytes) return true;
    this.#overdrawn ??= account;
    return this.#overdrawn === account;
  }

  #charge(account: Account, bytes: number): void {
    account.bytes += bytes;
    this.#usedBytes += bytes;
  }

  #wait(account: Account, bytes: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        settle(new SqlError('overloaded', 'The node is busy with other large requests; try again'));
        this.#admitWaiters();
      }, this.#limits.maxWaitMs);
      const settle = (refusal?: SqlError): void => {
        clearTimeout(timer);
        this.#waiters.splice(this.#waiters.indexOf(waiter), 1);
        if (refusal) reject(refusal);
        else resolve();
      };
      const waiter = { account, bytes, settle };
      const lastOlder = this.#waiters.findLastIndex((other) => other.account.age < account.age);
      this.#waiters.splice(lastOlder + 1, 0, waiter);
    });
  }

  #release(account: Account): void {
    this.#charge(account, -account.bytes);
    if (this.#overdrawn === account) this.#overdrawn = undefined;
    const waiter = this.#waiters.find((candidate) => candidate.account === account);
    waiter?.settle(new SqlError('cancelled', 'The request ended while it waited for memory'));
    this.#admitWaiters();
  }

  #admitWaiters(): void {
    for (let next = this.#waiters[0]; next; next = this.#waiters[0]) {
      if (!this.#admit(next.account, next.bytes)) return;
      this.#charge(next.account, next.bytes);
      next.settle();
    }
  }

  #tooLarge(): SqlError {
    const megabytes = Math.round(this.#limits.perRequestBytes / MEGABYTE);
    return new SqlError(
      'requestTooLarge',
      `The request's values need more than ${megabytes} MB of memory; send fewer at a time`,
    );
  }
}

function limitsForHeap(): BudgetLimits {
  const heapBytes = getHeapStatistics().heap_size_limit;
  return { sharedBytes: heapBytes / 16, perRequestBytes: heapBytes / 3, maxWaitMs: 60_000 };
}
