import type { Clock, Timer } from '../../raft/index.js';
import { SqlError } from '../../values/index.js';
import { linkedAbort, type LinkedAbort } from '../linked-abort.js';

export interface JobOptions {
  readonly statement: string;
  readonly user: string;
  /** 0 for none. */
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
}

/** One run of a statement, from its planning until its last row is read. */
export class Job {
  readonly statement: string;
  readonly user: string;
  readonly startedMs: number;
  readonly #link: LinkedAbort;
  readonly #cleanUps: (() => Promise<void>)[] = [];
  readonly #timer: Timer | undefined;
  readonly #onEnd: (job: Job) => void;

  constructor(
    { statement, user, timeoutMs, signal }: JobOptions,
    clock: Clock,
    onEnd: (job: Job) => void,
  ) {
    this.statement = statement;
    this.user = user;
    this.startedMs = clock.wallMs();
    this.#link = linkedAbort(signal);
    this.#onEnd = onEnd;
    if (timeoutMs === 0) return;
    this.#timer = clock.after(timeoutMs, () => {
      this.abort(
        new SqlError(
          'cancelled',
          `The statement ran past the statement_timeout of ${timeoutMs} ms`,
        ),
      );
    });
  }

  get signal(): AbortSignal {
    return this.#link.signal;
  }

  abort(reason: SqlError): void {
    this.#link.abort(reason);
  }

  /** Has something released when the job ends, however it does. */
  defer(cleanUp: () => Promise<void>): void {
    this.#cleanUps.push(cleanUp);
  }

  async end(): Promise<void> {
    this.#timer?.cancel();
    this.#link.release();
    try {
      for (const cleanUp of this.#cleanUps.splice(0)) await cleanUp();
    } finally {
      this.#onEnd(this);
    }
  }
}

/** The statements that are running on this node. */
export class Jobs {
  readonly #clock: Clock;
  readonly #running = new Set<Job>();
  #onIdle: (() => void) | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  start(options: JobOptions): Job {
    if (this.#onIdle) throw shuttingDown();
    const job = new Job(options, this.#clock, this.#forget);
    this.#running.add(job);
    return job;
  }

  /** Cancels all, and waits for them to end. */
  close(): Promise<void> {
    return new Promise((resolve) => {
      this.#onIdle = resolve;
      if (this.#running.size === 0) resolve();
      for (const job of this.#running) job.abort(shuttingDown());
    });
  }

  readonly #forget = (job: Job): void => {
    this.#running.delete(job);
    if (this.#running.size === 0) this.#onIdle?.();
  };
}

function shuttingDown(): SqlError {
  return new SqlError('shuttingDown', 'The node is shutting down');
}
