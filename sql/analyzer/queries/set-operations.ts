import { BIGINT, BOOLEAN, type DataType, SqlError } from '../../../values/index.js';
import type * as syntax from '../../parser/index.js';
import type { ColumnSource } from '../../planner/column-source.js';
import { type Column, compare, constant, type Expression, not } from '../../planner/expression.js';
import { distinct, filter, passThrough, project, select } from '../../planner/plan-tree.js';
import type { Plan } from '../../planner/plan.js';
import type { Relation } from '../context.js';
import { aggregateCall, tableCall } from '../expressions/calls.js';
import { coerce, commonTypeOf } from '../expressions/coerce.js';
import { call, resolveCall } from '../expressions/resolve-call.js';

/** The relation's rows in new columns of these types, and then `extra`. */
export function conform(
  { plan, columns }: Relation,
  types: readonly DataType[],
  source: ColumnSource,
  extra: readonly Expression[] = [],
): Plan {
  const expressions = [...columns.map((column, index) => coerce(column, types[index]!)), ...extra];
  return project(
    plan,
    expressions.map((expression, index) => ({
      column: source.column(columns[index]?.name ?? 'side', expression.type),
      expression,
    })),
  );
}

export function requireSameWidth(operands: readonly Relation[], operator: string): void {
  const widths = [...new Set(operands.map(({ columns }) => columns.length))];
  if (widths.length > 1) {
    throw new SqlError(
      'typeMismatch',
      `The sides of ${operator} must have the same number of columns, not ${widths.join(' and ')}`,
    );
  }
}

export function combine(
  { operator, all }: Pick<syntax.SetOperation, 'operator' | 'all'>,
  operands: readonly Relation[],
  source: ColumnSource,
): Relation {
  const name = operator.toUpperCase();
  requireSameWidth(operands, name);
  const commonColumns = (sides: readonly Relation[]): Column[] =>
    sides[0]!.columns.map((first, index) =>
      source.column(
        first.name,
        commonTypeOf(
          sides.map(({ columns }) => columns[index]!),
          `The columns ${first.name} of ${name}`,
        ),
      ),
    );
  if (operator !== 'union') {
    return operands.reduce((left, right) =>
      compareSides(operator, all, left, right, commonColumns([left, right]), source),
    );
  }
  const columns = commonColumns(operands);
  const types = columns.map(({ type }) => type);
  const plan: Plan = {
    kind: 'union',
    inputs: operands.map((operand) => conform(operand, types, source)),
    columns,
  };
  return { plan: all ? plan : distinct(plan), columns };
}

/** Counts how often each row is on each side, which also makes NULLs equal as they must be here. */
function compareSides(
  operator: 'intersect' | 'except',
  all: boolean,
  left: Relation,
  right: Relation,
  columns: readonly Column[],
  source: ColumnSource,
): Relation {
  const types = columns.map(({ type }) => type);
  const isLeft = source.column('side', BOOLEAN);
  const inputs = [left, right].map((side, index) =>
    conform(side, types, source, [constant(index === 0, BOOLEAN)]),
  );
  const calls = [isLeft, not(isLeft)].map((side) =>
    aggregateCall(resolveCall('count', []), source, { filter: side }),
  );
  const input: Plan = { kind: 'union', inputs, columns: [...columns, isLeft] };
  const counted: Plan = {
    kind: 'aggregate',
    phase: 'complete',
    input,
    keys: columns.map(passThrough),
    calls,
  };
  const [inLeft, inRight] = calls.map(({ column }) => column) as [Column, Column];
  const [zero, one] = [constant(0, BIGINT), constant(1, BIGINT)];
  if (!all) {
    const tests = [
      compare('>', inLeft, zero),
      compare(operator === 'intersect' ? '>' : '=', inRight, zero),
    ];
    return { plan: select(filter(counted, tests), columns), columns };
  }
  const copies: Expression =
    operator === 'except'
      ? call('-', inLeft, inRight)
      : { kind: 'case', type: BIGINT, args: [compare('<', inLeft, inRight), inLeft, inRight] };
  const repeat = tableCall(resolveCall('generate_series', [one, copies]), source);
  return { plan: select({ kind: 'expand', input: counted, calls: [repeat] }, columns), columns };
}
