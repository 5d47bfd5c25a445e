import { canCast, isIntegerType, SqlError } from '../../../values/index.js';
import { COMPARISONS } from '../../functions/operators/comparison.js';
import { parseExpression } from '../../parser/index.js';
import type * as syntax from '../../parser/index.js';
import { type Expression, isNull, junction, not } from '../../planner/expression.js';
import type { SortKey } from '../../planner/plan.js';
import type { ExpressionContext } from '../context.js';
import { outputName, quote } from '../output-name.js';
import { lookUp, unknownColumn } from '../scope.js';
import { resolveType } from '../type-names.js';
import { analyzeCall } from './calls.js';
import { lookUpReference } from './catalog-calls.js';
import { asCondition, coerce, unify } from './coerce.js';
import {
  arrayOfValues,
  keepKnownKeys,
  type KeyRules,
  namedValues,
  recordField,
  subscript,
} from './containers.js';
import { analyzeLiteral, NULL } from './literals.js';
import { comparison, hasTruth, inList, quantified, requireRepeatable } from './predicates.js';
import { call, callWith } from './resolve-call.js';
import { analyzeSubquery } from './subqueries.js';

/** Gives an expression its columns, functions and types. */
export function analyzeExpression(node: syntax.Expression, context: ExpressionContext): Expression {
  const known = context.known?.get(node);
  if (known) return known;
  const analyze = (part: syntax.Expression): Expression => analyzeExpression(part, context);
  switch (node.kind) {
    case 'null':
    case 'boolean':
    case 'number':
    case 'string':
    case 'bitString':
    case 'interval':
      return analyzeLiteral(node);
    case 'parameter':
      return context.query.parameters.reference(node.index);
    case 'name':
      return analyzeName(node.parts, context);
    case 'default':
      throw new SqlError('syntax', `DEFAULT is not allowed in ${context.clause}`);
    case 'array':
      return arrayOfValues(node.elements.map(analyze));
    case 'object':
      return namedValues(
        '$object',
        node.entries.map(({ key, value }) => ({ name: key, value: analyze(value) })),
      );
    case 'subscript':
      return analyzeSubscripts(node, context);
    case 'field':
      return recordField(analyze(node.base), node.name, keyRules(node.base, context));
    case 'slice':
      return call(
        'array_slice',
        analyze(node.base),
        ...[node.from, node.to].map((edge) => (edge ? analyze(edge) : NULL)),
      );
    case 'cast':
    case 'tryCast':
      return analyzeCast(node, analyze(node.operand), context);
    case 'collate':
      return analyzeCollate(node, analyze(node.operand));
    case 'unary':
      return node.operator === '+' ? analyze(node.operand) : call('-', analyze(node.operand));
    case 'binary': {
      const compares =
        Object.hasOwn(COMPARISONS, node.operator) || node.operator === 'is distinct from';
      return (compares ? comparison : call)(node.operator, analyze(node.left), analyze(node.right));
    }
    case 'not':
      return not(asCondition(analyze(node.operand), 'NOT'));
    case 'and':
    case 'or':
      return junction(
        node.kind,
        node.operands.map((operand) => asCondition(analyze(operand), node.kind.toUpperCase())),
      );
    case 'is':
      if (node.value === null) return isNull(analyze(node.operand));
      return hasTruth(asCondition(analyze(node.operand), 'IS TRUE or IS FALSE'), node.value);
    case 'like':
      return callWith(
        node.operator,
        [node.operand, node.pattern, ...(node.escape ? [node.escape] : [])].map(analyze),
      );
    case 'between': {
      const operand = analyze(node.operand);
      requireRepeatable(operand, 2);
      return junction('and', [
        comparison('>=', operand, analyze(node.low)),
        comparison('<=', operand, analyze(node.high)),
      ]);
    }
    case 'in':
      return inList(analyze(node.operand), node.list.map(analyze));
    case 'quantified': {
      const right =
        node.right.kind === 'query'
          ? analyzeSubquery(node.right, 'array', context)
          : analyze(node.right);
      return quantified(`${node.operator} ${node.quantifier}`, analyze(node.left), right);
    }
    case 'case':
      return analyzeCase(node, analyze);
    case 'call':
      return analyzeCall(node, context);
    case 'subquery':
      return analyzeSubquery(node.query, 'scalar', context);
    case 'exists':
      return analyzeSubquery(node.query, 'exists', context);
    case 'arraySubquery':
      return analyzeSubquery(node.query, 'array', context);
    case 'match':
      throw new SqlError('unsupported', 'MATCH is not supported');
  }
}

export function analyzeCondition(node: syntax.Expression, context: ExpressionContext): Expression {
  return asCondition(analyzeExpression(node, context), context.clause);
}

/** NULLs sort as if they were larger than everything else. */
export function sortKeyOf({ descending, nulls }: syntax.SortKey, expression: Expression): SortKey {
  return {
    expression,
    descending,
    nullsFirst: nulls === undefined ? descending : nulls === 'first',
  };
}

/** A name such as `"box['size']"`, as tools quote what `information_schema.columns` lists. */
const QUOTED_SUBSCRIPTS = /^([^[]+)((?:\['(?:[^']|'')*'\]|\[\d+\])+)$/;

function analyzeName(parts: readonly string[], context: ExpressionContext): Expression {
  const { scope, query } = context;
  const found = lookUp(scope, parts);
  if (found) return query.boundary.import(found.column.expression(), found.home, query.columns);
  const [, base, subscripts] = QUOTED_SUBSCRIPTS.exec(parts.at(-1)!) ?? [];
  if (base === undefined) throw unknownColumn(scope, parts);
  const name = parts.with(-1, base).map(quote).join('.');
  return analyzeExpression(parseExpression(name + subscripts!), context);
}

/** A subquery or view that selects `box['size']` has a column of that name, and may lack `box`. */
function selectedPartOf(
  root: syntax.Expression,
  steps: readonly syntax.Subscript[],
  { scope }: ExpressionContext,
): { start: syntax.Expression; rest: readonly syntax.Subscript[] } {
  if (root.kind === 'name') {
    for (let count = steps.length; count > 0; count--) {
      const parts = root.parts.with(-1, outputName(steps[count - 1]!));
      if (lookUp(scope, parts)) return { start: { ...root, parts }, rest: steps.slice(count) };
    }
  }
  return { start: root, rest: steps };
}

/** CrateDB lets a position stand before the keys: `box[1]['tags']` is `box['tags'][1]`. */
function analyzeSubscripts(node: syntax.Subscript, context: ExpressionContext): Expression {
  const steps = [node];
  let root = node.base;
  for (; root.kind === 'subscript' && !context.known?.has(root); root = root.base)
    steps.unshift(root);
  const { start, rest } = selectedPartOf(root, steps, context);
  let result = analyzeExpression(start, context);
  const postponed: { index: Expression; rules: KeyRules }[] = [];
  for (const step of rest) {
    const index = analyzeExpression(step.index, context);
    const rules = keyRules(step.base, context);
    if (result.type.kind === 'object' && isIntegerType(index.type))
      postponed.push({ index, rules });
    else result = subscript(result, index, rules);
  }
  return postponed.reduce((base, { index, rules }) => subscript(base, index, rules), result);
}

function keyRules(base: syntax.Expression, context: ExpressionContext): KeyRules {
  const isColumn = (node: syntax.Expression): boolean =>
    node.kind === 'subscript'
      ? isColumn(node.base)
      : node.kind === 'name' && lookUp(context.scope, node.parts)?.column.isStored === true;
  const errorOnUnknownKey = context.query.errorOnUnknownObjectKey;
  return { label: outputName(base), isColumn: isColumn(base), errorOnUnknownKey };
}

function analyzeCast(
  node: syntax.Cast,
  operand: Expression,
  { query }: ExpressionContext,
): Expression {
  const type = keepKnownKeys(operand.type, resolveType(node.type));
  const lookedUp = lookUpReference(operand, type, node.kind === 'tryCast', query);
  if (lookedUp) return lookedUp;
  if (node.kind === 'cast') return coerce(operand, type, 'explicit');
  return canCast(operand.type, type, 'explicit')
    ? { kind: 'cast', mode: 'try', type, args: [operand] }
    : coerce(NULL, type);
}

/** Text always orders by code point, which is what these collations ask for. */
function analyzeCollate({ collation }: syntax.Collate, operand: Expression): Expression {
  if (['default', 'C', 'POSIX', 'ucs_basic'].includes(collation.at(-1)!)) return operand;
  throw new SqlError(
    'unsupported',
    `The collation ${collation.join('.')} is not supported: text orders by code point`,
  );
}

function analyzeCase(
  node: syntax.Case,
  analyze: (part: syntax.Expression) => Expression,
): Expression {
  const operand = node.operand && analyze(node.operand);
  if (operand) requireRepeatable(operand, node.branches.length);
  const conditions = node.branches.map(({ when }) =>
    operand ? comparison('=', operand, analyze(when)) : asCondition(analyze(when), 'WHEN'),
  );
  const results = unify(
    [
      ...node.branches.map(({ then }) => analyze(then)),
      node.otherwise ? analyze(node.otherwise) : NULL,
    ],
    'The results of CASE',
  );
  const args = [
    ...conditions.flatMap((condition, index) => [condition, results[index]!]),
    results.at(-1)!,
  ];
  return { kind: 'case', type: results[0]!.type, args };
}
