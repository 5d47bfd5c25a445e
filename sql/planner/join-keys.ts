import {
  columnsOf,
  conjunctsOf,
  type Expression,
  idsOf,
  isCallOf,
  isVolatile,
  junction,
  usesOnly,
} from './expression.js';
import { outputsOf } from './plan-tree.js';
import type { Join } from './plan.js';

export interface JoinKeys {
  /** Pairs that must be equal, by position. */
  readonly leftKeys: readonly Expression[];
  readonly rightKeys: readonly Expression[];
  /** The rest of the condition. */
  readonly residual: Expression;
}

export function joinKeysOf(join: Join): JoinKeys {
  const [left, right] = [idsOf(outputsOf(join.left)), idsOf(outputsOf(join.right))];
  const isFrom = (side: ReadonlySet<number>, expression: Expression): boolean =>
    columnsOf([expression]).length > 0 && usesOnly(expression, side) && !isVolatile(expression);
  const leftKeys: Expression[] = [];
  const rightKeys: Expression[] = [];
  const rest = conjunctsOf(join.condition).filter((conjunct) => {
    if (!isCallOf(conjunct, '=')) return true;
    const leftKey = conjunct.args.find((side) => isFrom(left, side));
    const rightKey = conjunct.args.find((side) => isFrom(right, side));
    if (!leftKey || !rightKey) return true;
    leftKeys.push(leftKey);
    rightKeys.push(rightKey);
    return false;
  });
  return { leftKeys, rightKeys, residual: junction('and', rest) };
}
