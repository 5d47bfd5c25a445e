import { type Batch, SqlError } from '../../../values/index.js';
import { Spool } from '../../execution/resources/spool.js';
import type * as syntax from '../../parser/index.js';
import { Cursor } from '../../session/cursors.js';
import { query } from '../query.js';
import { counted, type Execution, type Handler, runPlan } from '../statement.js';

const NEVER_ABORTED = new AbortController().signal;

export const declare: Handler<syntax.Declare> = {
  command: 'DECLARE CURSOR',
  prepare({ cursor: name, binary, hold, scroll, query: source }, analysis) {
    if (binary)
      throw new SqlError(
        'unsupported',
        'BINARY cursors are not supported: ask for the binary format when binding FETCH',
      );
    const { plan, columns } = query.prepare(source, analysis);
    const open = (execution: Execution): Cursor => {
      const { jobs, resources } = execution.services;
      const { statement, user } = execution.job;
      const job = jobs.start({ statement, user, timeoutMs: 0, signal: NEVER_ABORTED });
      const spool = scroll ? new Spool(resources.spill) : undefined;
      const cursor = new Cursor({
        name,
        hold,
        columns: columns!,
        job,
        spool,
        source: runPlan(plan!, { ...execution, job, signal: job.signal }),
      });
      // A killed cursor gives up its snapshot at once, and tells its client at the next FETCH.
      job.signal.addEventListener('abort', () => void cursor.close().catch(() => undefined));
      return cursor;
    };
    return {
      async run(execution) {
        const { cursors, inTransaction } = execution.session;
        if (!hold && !inTransaction) {
          throw new SqlError('unsupported', 'A cursor needs a transaction, or WITH HOLD');
        }
        const cursor = drivenBy(
          cursors.add(name, () => open(execution)),
          execution,
        );
        // Starting the query now keeps later writes out of its rows.
        await cursor.reach(1).catch(async (error: unknown) => {
          await cursors.closeAll((options) => options.name === name);
          throw error;
        });
        return counted(0);
      },
    };
  },
};

/** Cancelling the statement that drives a cursor cancels the cursor's query. */
function drivenBy(cursor: Cursor, { job, signal }: Execution): Cursor {
  const cancel = (): void => {
    if (!job.isAbandoned) cursor.options.job.abort(SqlError.from(signal.reason));
  };
  signal.addEventListener('abort', cancel);
  return cursor;
}

async function* travel(
  cursor: Cursor,
  { direction, count }: syntax.Fetch,
): AsyncGenerator<Batch, void> {
  if (count !== 0 && (direction === 'forward' || direction === 'backward')) {
    yield* cursor.step(Math.abs(count), count > 0 === (direction === 'forward') ? 1 : -1);
    return;
  }
  const origin =
    direction !== 'absolute' ? cursor.position : count < 0 ? (await cursor.reach(Infinity)) + 1 : 0;
  await cursor.moveTo(origin + count);
  yield* cursor.current();
}

export const fetch: Handler<syntax.Fetch> = {
  command: 'FETCH',
  prepare: (statement) => ({
    columnsIn: ({ cursors }) => cursors.named(statement.cursor).options.columns,
    run(execution) {
      const cursor = drivenBy(execution.session.cursors.named(statement.cursor), execution);
      return Promise.resolve({
        kind: 'rows',
        columns: cursor.options.columns,
        batches: travel(cursor, statement),
      });
    },
  }),
};

export const move: Handler<syntax.Fetch> = {
  command: 'MOVE',
  prepare: (statement) => ({
    async run(execution) {
      let rowCount = 0;
      const cursor = drivenBy(execution.session.cursors.named(statement.cursor), execution);
      for await (const batch of travel(cursor, statement)) rowCount += batch.rowCount;
      return counted(rowCount);
    },
  }),
};

export const close: Handler<syntax.CursorStatement & { kind: 'close' }> = {
  command: 'CLOSE CURSOR',
  prepare: ({ cursor }) => ({
    async run({ session: { cursors } }) {
      const only = cursor === undefined ? undefined : cursors.named(cursor).options;
      await cursors.closeAll((options) => !only || options === only);
      return counted(0);
    },
  }),
};
