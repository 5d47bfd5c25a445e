import type { Analysis } from '../../analyzer/context.js';
import { formatExpression, parseStatements, quoteString } from '../../parser/index.js';
import type * as syntax from '../../parser/index.js';
import { query } from '../query.js';
import type { Prepared } from '../statement.js';

export interface Listing {
  /** A table of `information_schema`, all of whose columns the statement's WHERE sees. */
  readonly from: string;
  /** LIKE tests the first, which also orders the rows. */
  readonly columns: readonly [string, ...string[]];
  readonly conditions: readonly string[];
}

export function prepareListing(
  { from, columns, conditions }: Listing,
  { like, where }: syntax.ShowFilter,
  analysis: Analysis,
): Prepared {
  const all = [
    ...conditions,
    like === undefined ? 'TRUE' : `${columns[0]} LIKE ${quoteString(like)}`,
    where ? `(${formatExpression(where)})` : 'TRUE',
  ];
  const text = `SELECT DISTINCT ${columns.join(', ')} FROM information_schema.${from} WHERE ${all.join(' AND ')} ORDER BY 1`;
  return query.prepare(parseStatements(text)[0]!.statement as syntax.Query, analysis);
}
