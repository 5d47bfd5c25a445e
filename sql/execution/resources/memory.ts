import { SqlError } from '../../../values/index.js';

const KIB = 1024;
const MIB = 1024 * KIB;

/** Granted even when the node's limit is reached, so that every operator can make progress. */
const ALWAYS_GRANTED_BYTES = 8 * MIB;

/** Without a limit of its own, an operator spills at this share of the node's. */
const DEFAULT_SHARE = 1 / 4;

/** The memory of all queries on a node. It is plain data, shared between threads. */
export interface MemoryPool {
  readonly limitBytes: number;
  /** The kibibytes held by each thread, so that those of a thread that died can be written off. */
  readonly heldKib: Int32Array;
}

export function createMemoryPool(limitBytes: number, threadCount: number): MemoryPool {
  const shared = new SharedArrayBuffer(threadCount * Int32Array.BYTES_PER_ELEMENT);
  return { limitBytes, heldKib: new Int32Array(shared) };
}

/** The memory of one operator. */
export class MemoryAccount {
  readonly #pool: MemoryPool;
  readonly #thread: number;
  readonly #limitBytes: number;
  readonly #operator: string;
  #heldKib = 0;

  constructor(pool: MemoryPool, thread: number, operationLimitBytes: number, operator: string) {
    this.#pool = pool;
    this.#thread = thread;
    this.#limitBytes = operationLimitBytes || pool.limitBytes * DEFAULT_SHARE;
    this.#operator = operator;
  }

  /** Records what the operator now holds, and says whether it may keep that much. */
  holds(bytes: number): boolean {
    if (bytes > this.#limitBytes) return false;
    const { heldKib, limitBytes } = this.#pool;
    const kib = Math.floor(bytes / KIB);
    if (kib !== this.#heldKib) Atomics.add(heldKib, this.#thread, kib - this.#heldKib);
    this.#heldKib = kib;
    return bytes <= ALWAYS_GRANTED_BYTES || heldKib.reduce((a, b) => a + b) * KIB <= limitBytes;
  }

  /** For what cannot spill. */
  require(bytes: number): void {
    if (!this.holds(bytes)) throw this.exhausted();
  }

  exhausted(): SqlError {
    return new SqlError(
      'outOfMemory',
      `${this.#operator} needs more memory than it may have, and cannot spill to disk. ` +
        `An operation may hold ${this.#limitBytes} bytes (memory.operation_limit), ` +
        `and all queries on the node ${this.#pool.limitBytes}`,
    );
  }

  release(): void {
    this.holds(0);
  }
}
