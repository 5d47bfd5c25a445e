// What COPY FROM and COPY TO have in common.
import { type DataType, SqlError, type Value } from '../../../values/index.js';
import type { Analysis } from '../../analyzer/context.js';
import { coerce } from '../../analyzer/expressions/coerce.js';
import { analyzeStandalone, rootContext } from '../../analyzer/standalone.js';
import { evaluate } from '../../execution/compiler/write-expression.js';
import type * as syntax from '../../parser/index.js';
import type { Result } from '../../session/session-interface.js';
import { SUPERUSER } from '../../session/session-state.js';
import type { Deferred } from '../options.js';
import { counted, type Execution } from '../statement.js';

const UNKNOWN_COUNT = -1;

/** An expression that must not be NULL. With a function, its own type picks the one it is cast to. */
export function deferredValue(
  node: syntax.Expression,
  type: DataType | ((own: DataType) => DataType),
  what: string,
  analysis: Analysis,
): Deferred<Value> {
  const given = analyzeStandalone(node, rootContext(analysis), what);
  const expression = coerce(given, typeof type === 'function' ? type(given.type) : type);
  return (environment) => {
    const value = evaluate(expression, environment);
    if (value === null) throw new SqlError('invalidArgument', `COPY cannot take NULL for ${what}`);
    return value;
  };
}

/** A node's files include its data and its secrets. */
export function requireFileAccess({ job }: Execution): void {
  if (job.user !== SUPERUSER)
    throw new SqlError('forbidden', `Only the superuser ${SUPERUSER} may COPY a node's files`);
}

/** Does the work as the statement, or else as a job of its own, whose outcome is logged. */
export async function runOrDetach(
  execution: Execution,
  waits: boolean,
  work: (execution: Execution) => Promise<number>,
): Promise<Result> {
  if (waits) return counted(await work(execution));
  const { jobs, logger } = execution.services;
  const { statement, user } = execution.job;
  const job = jobs.start({ statement, user, timeoutMs: 0, signal: new AbortController().signal });
  const notice = (message: string): void => logger.info({ statement }, message);
  void work({ ...execution, job, signal: job.signal, notice })
    .then((count) => notice(`A COPY in the background wrote ${count} rows`))
    .finally(() => job.end())
    .catch((error: unknown) => {
      logger.error(
        { statement },
        `A COPY in the background failed: ${SqlError.from(error).message}`,
      );
    });
  return counted(UNKNOWN_COUNT);
}
