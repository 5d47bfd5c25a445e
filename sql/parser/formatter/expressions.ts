import type { BinaryOperator, Case, Expression, Match, Option, Quantified } from '../ast/index.js';
import { formatCall } from './calls.js';
import { commaSeparated, spaced } from './clauses.js';
import { formatQuery } from './queries.js';
import { doubleQuote, quoteIdentifier, quoteName, quoteString } from './quoting.js';
import { formatType } from './types.js';

/** How tightly each form binds, as in the grammar. */
const BINDING = {
  or: 1,
  and: 2,
  not: 3,
  is: 4,
  comparison: 5,
  membership: 6,
  concatenation: 7,
  bits: 8,
  sum: 9,
  product: 10,
  power: 11,
  collate: 12,
  sign: 13,
  primary: 14,
} as const;

const OPERATOR_BINDING: Record<BinaryOperator, number> = {
  'is distinct from': BINDING.is,
  '=': BINDING.comparison,
  '<>': BINDING.comparison,
  '<': BINDING.comparison,
  '<=': BINDING.comparison,
  '>': BINDING.comparison,
  '>=': BINDING.comparison,
  '~': BINDING.membership,
  '~*': BINDING.membership,
  '!~': BINDING.membership,
  '!~*': BINDING.membership,
  '<<': BINDING.membership,
  '&&': BINDING.membership,
  '||': BINDING.concatenation,
  '&': BINDING.bits,
  '|': BINDING.bits,
  '#': BINDING.bits,
  '+': BINDING.sum,
  '-': BINDING.sum,
  '*': BINDING.product,
  '/': BINDING.product,
  '%': BINDING.product,
  '^': BINDING.power,
};

/**
 * SQL that parses back to an equal tree. It may nest more brackets than the original did, so a tree
 * hundreds of levels deep can give text that is past the parser's limits.
 */
export function formatExpression(expression: Expression): string {
  switch (expression.kind) {
    case 'null':
    case 'default':
      return expression.kind.toUpperCase();
    case 'boolean':
      return expression.value ? 'TRUE' : 'FALSE';
    case 'number':
      return expression.text;
    case 'string':
      return quoteString(expression.value);
    case 'bitString':
      return `B'${expression.bits}'`;
    case 'interval': {
      const fields = spaced(expression.from, expression.to && `to ${expression.to}`);
      return `INTERVAL ${quoteString(expression.value)} ${fields.toUpperCase()}`;
    }
    case 'parameter':
      return `$${expression.index + 1}`;
    case 'name':
      return quoteName(expression.parts);
    case 'array':
      return `[${formatExpressions(expression.elements)}]`;
    case 'object':
      return `{${commaSeparated(expression.entries, formatEntry)}}`;
    case 'subscript':
      return `${nested(expression.base, BINDING.primary)}[${formatExpression(expression.index)}]`;
    case 'slice': {
      const bounds = [expression.from, expression.to].map(
        (bound) => bound && formatExpression(bound),
      );
      return `${nested(expression.base, BINDING.primary)}[${bounds.join(':')}]`;
    }
    case 'field': {
      const base = formatExpression(expression.base);
      const enclosed = expression.base.kind === 'field' || expression.base.kind === 'subquery';
      return `${enclosed ? base : `(${base})`}.${quoteIdentifier(expression.name)}`;
    }
    case 'cast':
    case 'tryCast': {
      const keyword = expression.kind === 'cast' ? 'CAST' : 'TRY_CAST';
      return `${keyword}(${formatExpression(expression.operand)} AS ${formatType(expression.type)})`;
    }
    case 'collate':
      return `${nested(expression.operand, BINDING.collate)} COLLATE ${quoteName(expression.collation)}`;
    case 'unary': {
      const operand = nested(expression.operand, BINDING.sign);
      // Two minus signs together would start a comment.
      return `${expression.operator}${operand.startsWith('-') ? ' ' : ''}${operand}`;
    }
    case 'and':
    case 'or':
      return expression.operands
        .map((operand) => nested(operand, BINDING[expression.kind] + 1))
        .join(` ${expression.kind.toUpperCase()} `);
    case 'not':
      return isNegatable(expression.operand)
        ? formatTest(expression.operand, 'NOT ')
        : `NOT ${nested(expression.operand, BINDING.not)}`;
    case 'binary':
    case 'is':
    case 'like':
    case 'between':
    case 'in':
      return formatTest(expression, '');
    case 'quantified':
      return formatQuantified(expression);
    case 'case':
      return formatCase(expression);
    case 'call':
      return formatCall(expression);
    case 'subquery':
      return `(${formatQuery(expression.query)})`;
    case 'exists':
      return `EXISTS (${formatQuery(expression.query)})`;
    case 'arraySubquery':
      return `ARRAY(${formatQuery(expression.query)})`;
    case 'match':
      return formatMatch(expression);
  }
}

export function formatExpressions(expressions: readonly Expression[]): string {
  return commaSeparated(expressions, formatExpression);
}

/** For the places where a comparison or a condition needs parentheses. */
export function formatValue(expression: Expression): string {
  return nested(expression, BINDING.concatenation);
}

export function formatWithOptions(options: readonly Option[]): string | false {
  const format = ({ name, value }: Option): string =>
    spaced(name === '' ? "''" : quoteIdentifier(name), value && `= ${formatExpression(value)}`);
  return options.length > 0 && `WITH (${commaSeparated(options, format)})`;
}

function nested(expression: Expression, least: number): string {
  const text = formatExpression(expression);
  return bindingOf(expression) < least ? `(${text})` : text;
}

function bindingOf(expression: Expression): number {
  switch (expression.kind) {
    case 'or':
    case 'and':
    case 'is':
    case 'collate':
      return BINDING[expression.kind];
    case 'not':
      return isNegatable(expression.operand) ? bindingOf(expression.operand) : BINDING.not;
    case 'binary':
      return OPERATOR_BINDING[expression.operator];
    case 'quantified':
      return BINDING.comparison;
    case 'like':
    case 'between':
    case 'in':
    case 'match':
      return BINDING.membership;
    case 'unary':
      return BINDING.sign;
    case 'number':
      return expression.text.startsWith('-') ? BINDING.sign : BINDING.primary;
    default:
      return BINDING.primary;
  }
}

type Test = Extract<Expression, { kind: 'binary' | 'is' | 'like' | 'between' | 'in' }>;

/** Whether NOT can be written inside it. */
function isNegatable(expression: Expression): expression is Test {
  if (expression.kind === 'binary') return expression.operator === 'is distinct from';
  return ['is', 'like', 'between', 'in'].includes(expression.kind);
}

function formatTest(test: Test, not: 'NOT ' | ''): string {
  // Arithmetic chains from the left. Chained comparisons would parse too, but mislead a reader.
  const binding = bindingOf(test);
  const operand = test.kind === 'binary' ? test.left : test.operand;
  const left = nested(operand, Math.max(binding, BINDING.concatenation));
  switch (test.kind) {
    case 'binary': {
      const operator =
        test.operator === 'is distinct from' ? `IS ${not}DISTINCT FROM` : test.operator;
      return `${left} ${operator} ${nested(test.right, Math.max(binding + 1, BINDING.concatenation))}`;
    }
    case 'is':
      return `${left} IS ${not}${String(test.value).toUpperCase()}`;
    case 'like': {
      const escape = test.escape ? ` ESCAPE ${formatValue(test.escape)}` : '';
      return `${left} ${not}${test.operator.toUpperCase()} ${formatValue(test.pattern)}${escape}`;
    }
    case 'between':
      return `${left} ${not}BETWEEN ${formatValue(test.low)} AND ${formatValue(test.high)}`;
    case 'in':
      return `${left} ${not}IN (${formatExpressions(test.list)})`;
  }
}

function formatQuantified({ left, operator, quantifier, right }: Quantified): string {
  const set = right.kind === 'query' ? formatQuery(right) : formatExpression(right);
  return `${formatValue(left)} ${operator.toUpperCase()} ${quantifier.toUpperCase()} (${set})`;
}

function formatEntry({ key, value }: { key: string; value: Expression }): string {
  return `${key === '' ? "''" : doubleQuote(key)} = ${formatExpression(value)}`;
}

function formatCase({ operand, branches, otherwise }: Case): string {
  return spaced(
    'CASE',
    operand && formatExpression(operand),
    branches
      .map(({ when, then }) => `WHEN ${formatExpression(when)} THEN ${formatExpression(then)}`)
      .join(' '),
    otherwise && `ELSE ${formatExpression(otherwise)}`,
    'END',
  );
}

function formatMatch({ columns, term, method, options }: Match): string {
  const list = commaSeparated(columns, ({ column, boost }) =>
    spaced(formatExpression(column), boost && formatExpression(boost)),
  );
  return spaced(
    `MATCH(${columns.length > 1 ? `(${list})` : list}, ${formatExpression(term)})`,
    method !== undefined && `USING ${quoteIdentifier(method)}`,
    formatWithOptions(options),
  );
}
