import type { RunOptions, Session, Statement } from '../../sql/index.js';
import { isSqlError, rowsOf, SqlError, type Value } from '../../values/index.js';
import { type Answer, type SqlClient, StatementError } from '../workloads/client.js';
import { describeError, isForeseen } from './checks/errors.js';
import type { Machine } from './machine.js';
import type { EventName, Trace } from './trace.js';

const neverCancelled = (): RunOptions => ({ signal: new AbortController().signal });

/** Runs each statement in a session of its own, as HTTP does. */
export class MachineClient implements SqlClient {
  readonly name: string;
  metDamage = false;
  readonly #machine: Machine;
  readonly #trace: Trace;

  constructor(machine: Machine, trace: Trace) {
    this.name = machine.name;
    this.#machine = machine;
    this.#trace = trace;
  }

  run(text: string, args: readonly Value[] = []): Promise<Answer> {
    return this.#send(text, args, async (session, statement) => {
      const result = await session.execute(statement, args, neverCancelled());
      if (result.kind === 'count') return { rows: [], rowCount: result.rowCount };
      const rows = [];
      for await (const batch of result.batches) rows.push(...rowsOf(batch));
      return { rows, rowCount: rows.length };
    });
  }

  bulk(text: string, bulkArgs: readonly (readonly Value[])[]): ReturnType<SqlClient['bulk']> {
    return this.#send(text, bulkArgs, async (session, statement) => {
      const { errors } = await session.executeBulk(statement, bulkArgs, neverCancelled());
      return bulkArgs.map((_, item) => errors.get(item) && this.#failure(errors.get(item)));
    });
  }

  async #send<Result>(
    text: string,
    args: unknown,
    work: (session: Session, statement: Statement) => Promise<Result>,
  ): Promise<Result> {
    const sent = `${text.replace(/\s+/g, ' ')} ${JSON.stringify(args)}`;
    this.#trace.remark(this.name, () => `< ${sent}`);
    try {
      const result = await this.#inSession((session) => work(session, session.parse(text)[0]!));
      this.#trace.event('statement succeeded', this.name, `${sent} ${JSON.stringify(result)}`);
      return result;
    } catch (thrown) {
      const error = this.#failure(thrown);
      this.#trace.event(eventOf(error), this.name, `${sent} ${error.failure}`);
      this.#trace.remark(this.name, () => `> ${error.message}`);
      throw error;
    }
  }

  #inSession<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    const { process, node } = this.#machine;
    const refused = (): Error => new StatementError('unavailable', 'The connection was refused');
    return new Promise((resolve, reject) => {
      if (!process?.serving) throw refused();
      const lost = (): void => reject(new StatementError('unknown', 'The connection was lost'));
      process.onExit.add(lost);
      const begin = async (): Promise<Result> => {
        const options = { user: 'crate', protocol: 'http', clientAddress: node.host } as const;
        const session = process.serving?.database.openSession(options);
        if (!session) throw refused();
        try {
          return await work(session);
        } finally {
          process.onExit.delete(lost);
          session.close();
        }
      };
      // By the process's own clock, so that a frozen one begins nothing.
      node.clock.soon(() => void begin().then(resolve, reject));
    });
  }

  #failure(thrown: unknown): StatementError {
    if (thrown instanceof StatementError) return thrown;
    // A statement that has delivered or written rows cannot go on with another copy, and may fail.
    if (isSqlError(thrown, 'corruptData') && this.#trace.faults['damaged segment']) {
      this.metDamage = true;
      return new StatementError('unknown', thrown.message);
    }
    const { sqlState, message } = SqlError.from(thrown);
    return StatementError.fromSqlState(
      sqlState,
      isForeseen(thrown) ? message : describeError(thrown),
    );
  }
}

function eventOf({ failure }: StatementError): EventName {
  if (failure === 'unknown') return 'statement with unknown outcome';
  return failure === 'unavailable' ? 'statement unavailable' : 'statement refused';
}
