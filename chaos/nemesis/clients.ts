import pg from 'pg';
import type { Value } from '../../values/index.js';
import type { Failure } from '../checkers/history.js';
import { type Answer, type SqlClient, StatementError } from '../workloads/client.js';
import { LOOPBACK } from './free-port.js';
import type { LocalNode } from './local-node.js';
import { type ReplyError, SqlReplyError } from './sql-client.js';

export interface NodeClient extends SqlClient {
  close(): Promise<void>;
}

/** How long a client waits for an answer, and what it makes of getting none. */
export interface Patience {
  readonly timeoutMs: number;
  readonly failure: Failure;
}

/** Waits for the catalog, for a new partition and for a shard take 30 s each. More is a hang. */
export const PATIENT: Patience = { timeoutMs: 100_000, failure: 'unexpected' };

/** Keeps asking a node that is cut off, which is when a stale answer would come. */
export const IMPATIENT: Patience = { timeoutMs: 2000, failure: 'unknown' };

const FAILURES_BY_CODE: Readonly<Record<number, Failure>> = {
  4041: 'noTable',
  4043: 'noColumn',
  4093: 'tableExists',
  4290: 'unavailable',
  5005: 'unknown',
  5030: 'unavailable',
  5031: 'unavailable',
  5032: 'unavailable',
  5033: 'unavailable',
};

export function httpClient(node: LocalNode, patience: Patience): NodeClient {
  async function send<Reply>(request: (signal: AbortSignal) => Promise<Reply>): Promise<Reply> {
    const signal = AbortSignal.timeout(patience.timeoutMs);
    try {
      return await request(signal);
    } catch (error) {
      if (error instanceof SqlReplyError) throw fromReply(error);
      if (signal.aborted) throw timedOut(patience);
      // That is how fetch reports the network's errors.
      if (!(error instanceof TypeError)) throw error;
      const { code, message } = (error.cause ?? error) as NodeJS.ErrnoException;
      throw new StatementError(code === 'ECONNREFUSED' ? 'unavailable' : 'unknown', message);
    }
  }

  return {
    name: `${node.name}/http`,
    async run(statement, args) {
      const { rows, rowcount } = await send((signal) => node.sql(statement, args, signal));
      return { rows, rowCount: rowcount };
    },
    async bulk(statement, bulkArgs) {
      const { results = [] } = await send((signal) => node.bulk(statement, bulkArgs, signal));
      if (results.length !== bulkArgs.length) throw new Error('An item has no result');
      return results.map(({ error }) => error && fromReply(error));
    },
    close: () => Promise.resolve(),
  };
}

function fromReply({ code, message }: ReplyError): StatementError {
  let failure = FAILURES_BY_CODE[code] ?? 'unexpected';
  // These share their codes with other errors.
  if (/^(OutcomeUnknown|PartialWrite)Exception/.test(message)) failure = 'unknown';
  if (/^SQLParseException.*Cannot cast value/.test(message)) failure = 'invalidValue';
  return new StatementError(failure, `${code}: ${message}`);
}

/** Through `pg`. It connects when it needs to, and again after losing its connection. */
export function postgresClient(node: LocalNode, patience: Patience): NodeClient {
  let connection: pg.Client | undefined;

  function close(): Promise<void> {
    connection?.connection.stream.destroy();
    connection = undefined;
    return Promise.resolve();
  }

  async function connect(): Promise<pg.Client> {
    const client = new pg.Client({
      host: LOOPBACK,
      port: node.pgPort,
      user: 'crate',
      database: 'doc',
    });
    connection = client.on('error', () => connection === client && void close());
    try {
      await client.connect();
      return client;
    } catch (error) {
      await close();
      throw new StatementError('unavailable', (error as Error).message);
    }
  }

  async function run(statement: string, args: readonly Value[] = []): Promise<Answer> {
    const signal = AbortSignal.timeout(patience.timeoutMs);
    const giveUp = (): void => void close();
    signal.addEventListener('abort', giveUp);
    try {
      const client = connection ?? (await connect());
      const query = { text: statement, values: [...args], rowMode: 'array' } as const;
      const { rows, rowCount } = await client.query<Value[]>(query);
      return { rows, rowCount: rowCount ?? 0 };
    } catch (error) {
      if (error instanceof StatementError) throw error;
      if (error instanceof pg.DatabaseError)
        throw StatementError.fromSqlState(error.code ?? '', error.message);
      await close();
      throw signal.aborted
        ? timedOut(patience)
        : new StatementError('unknown', (error as Error).message);
    } finally {
      signal.removeEventListener('abort', giveUp);
    }
  }

  return {
    name: `${node.name}/pg`,
    run,
    // `pg` does not pipeline, so the items go one by one, and none after a failure.
    async bulk(statement, bulkArgs) {
      for (const [item, args] of bulkArgs.entries()) {
        try {
          await run(statement, args);
        } catch (error) {
          const skipped = new StatementError('unavailable', 'It was not sent');
          const errors = bulkArgs.map((_, other) => (other > item ? skipped : undefined));
          return errors.with(item, error as StatementError);
        }
      }
      return bulkArgs.map(() => undefined);
    },
    close,
  };
}

function timedOut({ failure, timeoutMs }: Patience): StatementError {
  return new StatementError(failure, `No answer within ${timeoutMs} ms`);
}
