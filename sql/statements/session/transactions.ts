// There are no transactions, but drivers send these statements anyway. They only delimit cursors
// and SET LOCAL, and ROLLBACK never claims to have undone anything.
import { SqlError } from '../../../values/index.js';
import type * as syntax from '../../parser/index.js';
import { counted, type Execution, type Handler } from '../statement.js';

function sessionCommand<Statement>(
  command: string,
  act: (execution: Execution, statement: Statement) => unknown,
): Handler<Statement> {
  return {
    command,
    prepare: (statement) => ({
      async run(execution) {
        await act(execution, statement);
        return counted(0);
      },
    }),
  };
}

export const begin = sessionCommand('BEGIN', ({ session }) => session.begin());

export const startTransaction = sessionCommand('START TRANSACTION', ({ session }) =>
  session.begin(),
);

export const setTransaction = sessionCommand('SET', ({ notice }) =>
  notice('There are no transactions, so their modes have no effect'),
);

export const commit = sessionCommand('COMMIT', ({ session }) => session.endTransaction());

export const rollback = sessionCommand('ROLLBACK', async ({ session }) => {
  if (!(await session.endTransaction())) return;
  throw new SqlError(
    'unsupported',
    'ROLLBACK cannot undo writes: what was written since BEGIN stands',
  );
});

export const deallocate = sessionCommand<syntax.SessionStatement & { kind: 'deallocate' }>(
  'DEALLOCATE',
  ({ session }, { name }) => session.options.onDeallocate?.(name),
);

export const discard = sessionCommand<syntax.SessionStatement & { kind: 'discard' }>(
  'DISCARD',
  async ({ session }, { target }) => {
    if (target !== 'all') return;
    if (session.inTransaction)
      throw new SqlError('unsupported', 'DISCARD ALL cannot run inside a transaction');
    session.resetAll();
    session.options.onDeallocate?.();
    await session.cursors.closeAll();
  },
);
