import type { Clock } from '../../raft/index.js';
import type { Failure, Operation } from '../checkers/history.js';
import { type SqlClient, StatementError } from './client.js';

/** Any statement may fail in these ways while there are faults. */
const ALWAYS_POSSIBLE: readonly Failure[] = ['unavailable', 'unknown'];

/** Keeps what the clients of one workload did, in the order in which it ended. */
export class Recorder<Call extends { readonly kind: string }, Result> {
  readonly operations: Operation<Call, Result>[] = [];
  readonly #workload: string;
  readonly #clock: Clock;
  #position = 0;

  constructor(workload: string, clock: Clock) {
    this.#workload = workload;
    this.#clock = clock;
  }

  /** Never rejects. A refusal that is not among `refusals` is recorded as `unexpected`. */
  async record(
    client: SqlClient,
    call: Call,
    perform: () => Promise<Result>,
    refusals: readonly Failure[] = [],
  ): Promise<Operation<Call, Result>> {
    const start = this.#position++;
    const startMs = this.#clock.monotonicMs();
    let ending: Pick<Operation<Call, Result>, 'outcome' | 'result' | 'error'>;
    try {
      ending = { outcome: 'ok', result: await perform() };
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      ending = { outcome: failureOf(error, refusals), error: message };
    }
    const operation = {
      workload: this.#workload,
      client: client.name,
      call,
      ...ending,
      start,
      end: this.#position++,
      startMs,
      endMs: this.#clock.monotonicMs(),
    };
    this.operations.push(operation);
    return operation;
  }
}

export function failureOf(error: unknown, refusals: readonly Failure[] = []): Failure {
  if (!(error instanceof StatementError)) return 'unexpected';
  return [...ALWAYS_POSSIBLE, ...refusals].includes(error.failure) ? error.failure : 'unexpected';
}
