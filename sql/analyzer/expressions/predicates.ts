import { arrayDepth, BOOLEAN } from '../../../values/index.js';
import { constant, type Expression, isInvariant, junction } from '../../planner/expression.js';
import { coerce, commonTypeOf, matchRealLiterals } from './coerce.js';
import { arrayOfValues } from './containers.js';
import { call, callWith } from './resolve-call.js';

export function comparison(operator: string, left: Expression, right: Expression): Expression {
  return callWith(operator, matchRealLiterals([left, right]));
}

export function inList(operand: Expression, list: readonly Expression[]): Expression {
  if (!list.every(isInvariant))
    return junction(
      'or',
      list.map((item) => comparison('=', operand, item)),
    );
  const operands = matchRealLiterals([operand, ...list]);
  const type = commonTypeOf(operands, 'The values of IN');
  return call('= any', coerce(operands[0]!, type), arrayOfValues(operands.slice(1), type));
}

export function quantified(name: string, left: Expression, right: Expression): Expression {
  let array = right;
  while (arrayDepth(array.type) > arrayDepth(left.type) + 1) array = call('$flatten', array);
  return call(name, left, array);
}

/** `IS TRUE` and `IS FALSE`, which are never NULL. */
export function hasTruth(condition: Expression, truth: boolean): Expression {
  const tested = truth ? condition : call('not', condition);
  return { kind: 'coalesce', type: BOOLEAN, args: [tested, constant(false, BOOLEAN)] };
}
