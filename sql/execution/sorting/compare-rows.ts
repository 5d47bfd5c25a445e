import { comparatorFor, type Value, valueAt, type Vector } from '../../../values/index.js';
import type { SortKey } from '../../planner/plan.js';

export function keyComparator(key: SortKey): (left: Value, right: Value) => number {
  const compare = comparatorFor(key.expression.type);
  const nullOrder = key.nullsFirst ? -1 : 1;
  const direction = key.descending ? -1 : 1;
  return (left, right) => {
    if (left === null) return right === null ? 0 : nullOrder;
    return right === null ? -nullOrder : compare(left, right) * direction;
  };
}

/** Compares two rows, each given as the vectors of its sort keys and its place in them. */
export type RowComparator = (
  left: readonly Vector[],
  leftRow: number,
  right: readonly Vector[],
  rightRow: number,
) => number;

export function rowComparator(keys: readonly SortKey[]): RowComparator {
  const comparators = keys.map(keyComparator);
  return (left, leftRow, right, rightRow) => {
    for (let key = 0; key < comparators.length; key++) {
      const order = comparators[key]!(valueAt(left[key]!, leftRow), valueAt(right[key]!, rightRow));
      if (order !== 0) return order;
    }
    return 0;
  };
}
