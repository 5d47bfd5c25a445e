import {
  arrayOf,
  assert,
  converter,
  identity,
  innermostType,
  sameType,
  SqlError,
} from '../../../values/index.js';
import { Environment } from '../../execution/compiler/environment.js';
import { evaluate } from '../../execution/compiler/write-expression.js';
import {
  type Call,
  conjunctsOf,
  constant,
  type Constant,
  type Expression,
  expressionKey,
  functionName,
  isAnyOf,
  isCallOf,
  isConstant,
  isVolatile,
  junction,
  mapArguments,
  not,
  volatilityOf,
  compare,
  type Form,
} from '../expression.js';

/** Functions that are folded read none of this. */
export const NO_ENVIRONMENT = new Environment(
  { nowMs: 0, serverStartMs: 0, user: '', searchPath: [], settings: {} },
  () => {
    assert(false, 'a function that is folded draws no random number');
  },
);

const NEGATED: Readonly<Record<string, string>> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
};

/** An expression with the same value that is cheaper, or that other rules can make more of. */
export function simplify(input: Expression): Expression {
  const expression = mapArguments(input, simplify);
  if (!('args' in expression)) return expression;
  if (expression.args.every(({ kind }) => kind === 'constant') && !volatilityOf(expression)) {
    return fold(expression);
  }
  switch (expression.kind) {
    case 'and':
    case 'or':
      return simplifyJunction(expression.kind, expression.args);
    case 'cast': {
      const source = expression.args[0]!;
      const mode = expression.mode === 'try' ? 'explicit' : expression.mode;
      const changesNothing =
        sameType(source.type, expression.type) &&
        converter(source.type, expression.type, mode) === identity;
      return changesNothing ? source : expression;
    }
    case 'isNull':
      return withoutAssembly(expression);
    case 'call':
      if (isCallOf(expression, 'not')) return negate(expression.args[0]!);
      return functionName(expression) === '$key' ? keyOfStoredObject(expression) : expression;
    default:
      return expression;
  }
}

/** One that fails is left for run time, since no row may ever reach it. */
function fold(expression: Expression): Expression {
  try {
    return constant(evaluate(expression, NO_ENVIRONMENT), expression.type);
  } catch (error) {
    if (error instanceof SqlError) return expression;
    throw error;
  }
}

/** An object is NULL exactly when its skeleton is. */
function withoutAssembly(test: Form): Expression {
  const operand = test.args[0]!;
  return isCallOf(operand, '$assemble') ? { ...test, args: [operand.args[0]!] } : test;
}

/** `o['a']` reads the key's own column, and leaves the rest of the object on disk. */
function keyOfStoredObject(access: Call): Expression {
  const [base, key] = access.args as [Expression, Expression];
  const type = innermostType(base.type);
  if (!isCallOf(base, '$assemble') || type.kind !== 'object' || key.kind !== 'constant')
    return access;
  const position = type.fields.findIndex(({ name }) => name === key.value);
  return position < 0 ? access : base.args[position + 2]!;
}

function negate(condition: Expression): Expression {
  if (condition.kind === 'and' || condition.kind === 'or') {
    return junction(condition.kind === 'and' ? 'or' : 'and', condition.args.map(negate));
  }
  if (condition.kind !== 'call') return not(condition);
  const name = functionName(condition);
  if (name === 'not') return condition.args[0]!;
  return Object.hasOwn(NEGATED, name)
    ? compare(NEGATED[name]!, condition.args[0]!, condition.args[1]!)
    : not(condition);
}

function simplifyJunction(kind: 'and' | 'or', operands: readonly Expression[]): Expression {
  const decisive = operands.find((operand) => isConstant(operand, kind === 'or'));
  if (decisive) return decisive;
  const open = operands.filter((operand) => !isConstant(operand, kind === 'and'));
  return kind === 'and' || open.length < 2 ? junction(kind, open) : factorOut(open);
}

/** `(a AND b) OR (a AND c)` is `a AND (b OR c)`, in which `a` may be a join key or use an index. */
function factorOut(alternatives: readonly Expression[]): Expression {
  const keysOf = alternatives.map(
    (alternative) => new Set(conjunctsOf(alternative).map(expressionKey)),
  );
  const isCommon = (conjunct: Expression): boolean =>
    !isVolatile(conjunct) && keysOf.every((keys) => keys.has(expressionKey(conjunct)));
  const common = conjunctsOf(alternatives[0]!).filter(isCommon);
  if (common.length === 0) return junction('or', mergeEqualities(alternatives));
  const rests = alternatives.map((alternative) =>
    junction(
      'and',
      conjunctsOf(alternative).filter((conjunct) => !isCommon(conjunct)),
    ),
  );
  return simplifyJunction('and', [...common, simplifyJunction('or', rests)]);
}

/** `x = 1 OR x = 2` is `x = ANY([1, 2])`. */
function mergeEqualities(alternatives: readonly Expression[]): Expression[] {
  const groups = new Map<
    unknown,
    { first: Expression; subject?: Expression; values: Constant[] }
  >();
  for (const alternative of alternatives) {
    const [subject, value] = isCallOf(alternative, '=') ? alternative.args : [];
    const mergeable = subject && value?.kind === 'constant' && !isVolatile(subject);
    const key = mergeable ? expressionKey(subject) : Symbol();
    if (!groups.has(key)) groups.set(key, { first: alternative, subject, values: [] });
    if (mergeable) groups.get(key)!.values.push(value);
  }
  return [...groups.values()].map(({ first, subject, values }) =>
    subject && values.length > 1
      ? isAnyOf(
          subject,
          constant(
            values.map(({ value }) => value),
            arrayOf(subject.type),
          ),
        )
      : first,
  );
}
