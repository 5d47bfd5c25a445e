import { type Logger, SqlError } from '../values/index.js';

/** Anything thrown, as an error for the client. One that shows a bug also goes in the log. */
export function reportable(thrown: unknown, logger: Logger): SqlError {
  const error = SqlError.from(thrown);
  if (error.kind === 'internal') logger.error({ err: thrown }, 'A request failed unexpectedly');
  return error;
}
