import type { Clock, Random, Timer } from '../../raft/index.js';
import { SqlError } from '../../values/index.js';
import { linkedAbort, type LinkedAbort } from '../linked-abort.js';

const LOG_SIZE = 10_000;
const LOGGED_CHARACTERS = 2000;

export interface JobOptions {
  readonly statement: string;
  readonly user: string;
  /** 0 for none. */
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
}

export interface EndedJob {
  readonly id: string;
  readonly statement: string;
  readonly user: string;
  readonly startedMs: number;
  readonly endedMs: number;
  readonly error: string | undefined;
}

/** One run of a statement, from its planning until its last row is read. */
export class Job {
  readonly id: string;
  readonly statement: string;
  readonly user: string;
  readonly startedMs: number;
  /** Whether it was stopped only because its client had read enough. */
  isAbandoned = false;
  readonly #link: LinkedAbort;
  readonly #cleanUps: (() => Promise<void>)[] = [];
  readonly #timer: Timer | undefined;
  readonly #onEnd: (job: Job, failure: unknown) => void;

  constructor(
    id: string,
    { statement, user, timeoutMs, signal }: JobOptions,
    clock: Clock,
    onEnd: (job: Job, failure: unknown) => void,
  ) {
    this.id = id;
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

  abandon(): void {
    this.isAbandoned = true;
    this.#link.abort();
  }

  /** Has something released when the job ends, however it does. */
  defer(cleanUp: () => Promise<void>): void {
    this.#cleanUps.push(cleanUp);
  }

  async end(failure?: unknown): Promise<void> {
    this.#timer?.cancel();
    this.#link.release();
    try {
      for (const cleanUp of this.#cleanUps.splice(0)) await cleanUp();
    } finally {
      this.#onEnd(this, failure);
    }
  }
}

/** The statements that are running on this node, and the last ones that ended. */
export class Jobs {
  readonly #clock: Clock;
  readonly #running = new Set<Job>();
  readonly #log: EndedJob[] = [];
  readonly #idPrefix: string;
  #started = 0;
  #ended = 0;
  #onIdle: (() => void) | undefined;

  constructor(clock: Clock, random: Random) {
    this.#clock = clock;
    // An ID has the form of a UUID: a random start for this process, and then a count.
    this.#idPrefix = 'xxxxxxxx-xxxx-xxxx-xxxx-'.replaceAll('x', () =>
      Math.floor(random() * 16).toString(16),
    );
  }

  running(): Job[] {
    return [...this.#running];
  }

  ended(): readonly EndedJob[] {
    return this.#log;
  }

  start(options: JobOptions): Job {
    if (this.#onIdle) throw shuttingDown();
    const id = this.#idPrefix + (this.#started++).toString(16).padStart(12, '0');
    const job = new Job(id, options, this.#clock, this.#finish);
    this.#running.add(job);
    return job;
  }

  /** Cancels all, and waits for them to end. */
  close(): Promise<void> {
    return new Promise((resolve) => {
      this.#onIdle = resolve;
      if (this.#running.size === 0) resolve();
      // Not `shuttingDown`, on which clients resend: a write that is under way may still commit.
      const reason = new SqlError('cancelled', 'The node is shutting down');
      for (const job of this.#running) job.abort(reason);
    });
  }

  readonly #finish = (job: Job, failure: unknown): void => {
    if (!this.#running.delete(job)) return;
    const { id, user, startedMs } = job;
    const error = failure === undefined ? undefined : excerpt(SqlError.from(failure).message);
    this.#log[this.#ended++ % LOG_SIZE] = {
      id,
      statement: excerpt(job.statement),
      user,
      startedMs,
      endedMs: this.#clock.wallMs(),
      error,
    };
    if (this.#running.size === 0) this.#onIdle?.();
  };
}

/** A copy, since a slice would keep the whole of a long text in memory. */
function excerpt(text: string): string {
  return text.length <= LOGGED_CHARACTERS
    ? text
    : `${Buffer.from(text.slice(0, LOGGED_CHARACTERS)).toString()}...`;
}

function shuttingDown(): SqlError {
  return new SqlError('shuttingDown', 'The node is shutting down');
}
