import type { Call, Frame, FrameBound, Window } from '../ast/index.js';
import { listClause, spaced } from './clauses.js';
import { formatExpression, formatExpressions, formatValue } from './expressions.js';
import { formatOrderBy } from './queries.js';
import { quoteIdentifier, quoteName } from './quoting.js';

const SESSION_VALUES = new Set([
  'current_date',
  'current_schema',
  'current_time',
  'current_timestamp',
  'current_user',
  'session_user',
]);

export function formatCall(call: Call): string {
  const args = spaced(
    call.star && '*',
    call.distinct && 'DISTINCT',
    formatExpressions(call.args),
    formatOrderBy(call.orderBy),
  );
  const suffix = spaced(
    call.filter && `FILTER (WHERE ${formatExpression(call.filter)})`,
    call.nulls && `${call.nulls.toUpperCase()} NULLS`,
    call.over && `OVER ${formatWindow(call.over)}`,
  );
  const plain = !call.star && !call.distinct && call.orderBy.length === 0 && suffix === '';
  const keywordForm = plain && call.name.length === 1 && formatKeywordForm(call, args);
  return keywordForm || spaced(`${quoteName(call.name)}(${args})`, suffix);
}

/** A function whose name is a keyword would need quotes, but for the syntax that it has of its own. */
function formatKeywordForm(call: Call, args: string): string | false {
  const name = call.name[0]!;
  const count = call.args.length;
  if (SESSION_VALUES.has(name) && count === 0) return name.toUpperCase();
  if (SESSION_VALUES.has(name) && count === 1) return `${name.toUpperCase()}(${args})`;
  const [field] = call.args;
  if (
    name === 'extract' &&
    count === 2 &&
    field?.kind === 'string' &&
    /^[a-z_]+$/.test(field.value)
  ) {
    // Formatting the operand again would double the work at each level of nesting.
    const operand = args.slice(args.indexOf(', ') + 2);
    return `EXTRACT(${field.value.toUpperCase()} FROM ${operand})`;
  }
  if (name === 'trim' && (count === 1 || count === 2)) return `trim(${args})`;
  const callable = ['left', 'right', 'substring', 'overlay'].includes(name) && count >= 2;
  return callable && `${name}(${args})`;
}

export function formatWindow({ base, partitionBy, orderBy, frame }: Window): string {
  const clauses = spaced(
    base !== undefined && quoteIdentifier(base),
    listClause('PARTITION BY', partitionBy, formatExpression),
    formatOrderBy(orderBy),
    frame && formatFrame(frame),
  );
  return `(${clauses})`;
}

function formatFrame({ unit, start, end }: Frame): string {
  return `${unit.toUpperCase()} BETWEEN ${formatBound(start)} AND ${formatBound(end)}`;
}

function formatBound(bound: FrameBound): string {
  switch (bound.kind) {
    case 'unboundedPreceding':
      return 'UNBOUNDED PRECEDING';
    case 'unboundedFollowing':
      return 'UNBOUNDED FOLLOWING';
    case 'currentRow':
      return 'CURRENT ROW';
    case 'preceding':
    case 'following':
      return `${formatValue(bound.offset)} ${bound.kind.toUpperCase()}`;
  }
}
