import { arrayDepth, BOOLEAN, SqlError } from '../../../values/index.js';
import { memoize } from '../../memoize.js';
import {
  argumentsOf,
  constant,
  type Expression,
  isInvariant,
  junction,
} from '../../planner/expression.js';
import { alignOperands } from './align-operands.js';
import { coerce, commonTypeOf } from './coerce.js';
import { arrayOfValues } from './containers.js';
import { call, callWith } from './resolve-call.js';

/** BETWEEN, IN and CASE repeat their operand, so nesting them doubles the size at each level. */
const MAX_REPEATED_PARTS = 20_000;

const partsWithin = memoize((expression: Expression): number =>
  argumentsOf(expression).reduce((count, argument) => count + 1 + partsWithin(argument), 0),
);

export function requireRepeatable(operand: Expression, times: number): void {
  if (partsWithin(operand) * (times - 1) <= MAX_REPEATED_PARTS) return;
  throw new SqlError(
    'limitExceeded',
    'The operand of BETWEEN, IN or CASE is too complex to repeat for each comparison. Compute it in a subquery',
  );
}

export function comparison(operator: string, left: Expression, right: Expression): Expression {
  return callWith(operator, alignOperands(operator, [left, right]));
}

export function inList(operand: Expression, list: readonly Expression[]): Expression {
  const fixed = list.filter(isInvariant);
  const varying = list.filter((item) => !isInvariant(item));
  requireRepeatable(operand, varying.length + 1);
  return junction('or', [
    ...(fixed.length > 0 ? [inFixedList(operand, fixed)] : []),
    ...varying.map((item) => comparison('=', operand, item)),
  ]);
}

function inFixedList(operand: Expression, list: readonly Expression[]): Expression {
  const operands = alignOperands('=', [operand, ...list]);
  const type = commonTypeOf(operands, 'The values of IN');
  return call('= any', coerce(operands[0]!, type), arrayOfValues(operands.slice(1), type));
}

export function quantified(name: string, left: Expression, right: Expression): Expression {
  let array = right;
  while (arrayDepth(array.type) > arrayDepth(left.type) + 1) array = call('$flatten', array);
  return callWith(name, alignOperands(name, [left, array]));
}

/** `IS TRUE` and `IS FALSE`, which are never NULL. */
export function hasTruth(condition: Expression, truth: boolean): Expression {
  const tested = truth ? condition : call('not', condition);
  return { kind: 'coalesce', type: BOOLEAN, args: [tested, constant(false, BOOLEAN)] };
}
