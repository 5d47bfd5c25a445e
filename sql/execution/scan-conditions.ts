import type { Condition, Scalar } from '../../shard/index.js';
import type { ColumnId, Value, ValueArray } from '../../values/index.js';
import { likePrefix } from '../functions/operators/like.js';
import { memoize } from '../memoize.js';
import type { Scan } from '../planner/plan.js';
import { type Restriction, restrictionsOf } from '../planner/restrictions.js';
import type { Environment } from './compiler/environment.js';
import { evaluateOnce } from './compiler/write-expression.js';

/** Past this many combinations of key values, a scan is as quick as looking each up. */
const MAX_KEYS = 50_000;

const cachedRestrictionsOf = memoize(restrictionsOf);

/** What a scan's filter lets the shards skip, now that its parameters are known. */
export function conditionsOf(scan: Scan, environment: Environment): Condition[] {
  const conditions = cachedRestrictionsOf(scan).flatMap((restriction) => {
    const evaluated = evaluateOnce(restriction.operand, environment);
    return 'value' in evaluated ? conditionFor(restriction, evaluated.value) : [];
  });
  return joinBounds(conditions);
}

/**
 * Makes one range of a column's lower and upper bound. Each alone may admit half of the rows, which
 * no index is worth using for. Columns of arrays, where that would be wrong, have no ranges.
 */
function joinBounds(conditions: readonly Condition[]): Condition[] {
  const joined: Condition[] = [];
  for (const condition of conditions) {
    const at = joined.findIndex((other) => areOppositeBounds(other, condition));
    if (at < 0) joined.push(condition);
    else joined[at] = { ...joined[at], ...condition } as Condition;
  }
  return joined;
}

function areOppositeBounds(first: Condition, second: Condition): boolean {
  if (first.column !== second.column || first.kind !== second.kind) return false;
  return 'lower' in first !== 'lower' in second && 'upper' in first !== 'upper' in second;
}

function conditionFor({ column, test, type }: Restriction, operand: Value): Condition | [] {
  if (test === 'null' || test === 'notNull') return { column, kind: test };
  if (operand === null) return { column, kind: 'oneOf', values: [] };
  const value = operand as Scalar;
  switch (test) {
    case '=':
      return { column, kind: 'oneOf', values: [value] };
    case '= any': {
      const values = [...new Set(operand as ValueArray)].filter((each) => each !== null);
      return { column, kind: 'oneOf', values: values as Scalar[] };
    }
    case 'like': {
      const prefix = likePrefix(operand as string);
      return prefix === '' ? [] : { column, kind: 'prefix', prefix };
    }
    default: {
      const side = test.startsWith('>') ? 'lower' : 'upper';
      return type.kind === 'ip'
        ? { column, kind: 'addressRange', [side]: value }
        : { column, kind: 'range', [side]: { value, inclusive: test.endsWith('=') } };
    }
  }
}

/** Every combination of values that the columns may have, if the conditions pin them all to a few. */
export function keysOf(
  columns: readonly ColumnId[],
  conditions: readonly Condition[],
): Value[][] | undefined {
  if (columns.length === 0) return undefined;
  let keys: Value[][] = [[]];
  for (const column of columns) {
    let values: readonly Scalar[] | undefined;
    for (const condition of conditions) {
      if (condition.column !== column || condition.kind !== 'oneOf') continue;
      if (!values || condition.values.length < values.length) values = condition.values;
    }
    if (!values || keys.length * values.length > MAX_KEYS) return undefined;
    keys = keys.flatMap((key) => values.map((value) => [...key, value]));
  }
  return keys;
}
