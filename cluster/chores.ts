import { RaftError } from '../raft/index.js';
import { isSqlError, type Logger } from '../values/index.js';

/** Background work that its owner will try again: at most one run at a time for each key. */
export class Chores<Key> {
  readonly #running = new Map<Key, Promise<void>>();
  readonly #logger: Logger;
  readonly #failure: string;
  readonly #stopping: AbortSignal;

  constructor(logger: Logger, failure: string, stopping: AbortSignal) {
    this.#logger = logger;
    this.#failure = failure;
    this.#stopping = stopping;
  }

  start(key: Key, work: () => Promise<unknown>): void {
    if (this.#running.has(key) || this.#stopping.aborted) return;
    const run = async (): Promise<void> => {
      await work().catch((err: unknown) => {
        const level = this.#stopping.aborted || isPassing(err) ? 'debug' : 'warn';
        this.#logger[level]({ err, subject: key }, this.#failure);
      });
      this.#running.delete(key);
    };
    this.#running.set(key, run());
  }

  async finished(): Promise<void> {
    await Promise.all(this.#running.values());
  }
}

/** Whether an error is only what an election or a lost node causes. */
function isPassing(error: unknown): boolean {
  return (
    error instanceof RaftError ||
    isSqlError(error, 'noMaster', 'nodeUnavailable', 'shardUnavailable', 'outcomeUnknown')
  );
}
