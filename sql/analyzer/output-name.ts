import { formatExpression, formatQuery, formatType } from '../parser/index.js';
import type * as syntax from '../parser/index.js';

/** The operators that CrateDB names as the functions that they call. */
const OPERATOR_FUNCTIONS: Partial<Record<syntax.BinaryOperator, string>> = {
  '||': 'op_||',
  '&&': 'array_overlap',
};

/** The name of a select item that has no alias, as CrateDB gives it. */
export function outputName(node: syntax.Expression): string {
  if (node.kind === 'call' && node.name.join() !== 'extract') return node.name.at(-1)!;
  return (node.kind === 'binary' ? OPERATOR_FUNCTIONS[node.operator] : undefined) ?? describe(node);
}

function describe(node: syntax.Expression): string {
  switch (node.kind) {
    case 'name':
      return node.parts.at(-1)!;
    case 'boolean':
      return String(node.value);
    case 'array':
      return `[${describeAll(node.elements)}]`;
    case 'object':
      return describeObject(node);
    case 'subscript':
      return `${describe(node.base)}[${describe(node.index)}]`;
    case 'slice': {
      const bounds = [node.from, node.to].map((bound) => bound && describeQuoted(bound));
      return `${describeQuoted(node.base)}[${bounds.join(':')}]`;
    }
    case 'field':
      return `(${describe(node.base)}).${node.name}`;
    case 'cast':
    case 'tryCast': {
      const keyword = node.kind === 'cast' ? 'CAST' : 'TRY_CAST';
      return `${keyword}(${describe(node.operand)} AS ${describeType(node.type)})`;
    }
    case 'unary':
      return `${node.operator === '-' ? '- ' : ''}${describe(node.operand)}`;
    case 'binary':
      return node.operator === '&&'
        ? `array_overlap(${describeAll([node.left, node.right])})`
        : `(${describe(node.left)} ${node.operator.toUpperCase()} ${describe(node.right)})`;
    case 'and':
    case 'or':
      return node.operands
        .map(describe)
        .reduce((left, right) => `(${left} ${node.kind.toUpperCase()} ${right})`);
    case 'not':
      return node.operand.kind === 'is'
        ? describeIs(node.operand, 'IS NOT')
        : `(NOT ${describe(node.operand)})`;
    case 'is':
      return describeIs(node, 'IS');
    case 'like': {
      const escape = node.escape ? ` ESCAPE ${describe(node.escape)}` : '';
      return `(${describe(node.operand)} ${node.operator.toUpperCase()} ${describe(node.pattern)}${escape})`;
    }
    case 'between':
      return `(${describe(node.operand)} BETWEEN ${describe(node.low)} AND ${describe(node.high)})`;
    case 'in':
      return `(${describe(node.operand)} IN (${describeAll(node.list)}))`;
    case 'quantified':
      return describeQuantified(node);
    case 'case':
      return describeCase(node);
    case 'call':
      return describeCall(node);
    default:
      return formatExpression(node);
  }
}

function describeAll(nodes: readonly syntax.Expression[]): string {
  return nodes.map(describe).join(', ');
}

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Within a slice, and nowhere else, CrateDB quotes a column's name. */
function describeQuoted(node: syntax.Expression): string {
  if (node.kind === 'subscript')
    return `${describeQuoted(node.base)}[${describeQuoted(node.index)}]`;
  return node.kind === 'name' ? node.parts.map(quote).join('.') : describe(node);
}

function describeObject({ entries }: syntax.ObjectConstructor): string {
  const sorted = entries.toSorted((left, right) => (left.key < right.key ? -1 : 1));
  return `{${sorted.map(({ key, value }) => `${quote(key)}= ${describe(value)}`).join(', ')}}`;
}

function describeType(type: syntax.TypeName): string {
  if (type.kind === 'array') return `ARRAY(${describeType(type.element)})`;
  return type.kind === 'object' ? 'object' : formatType(type);
}

function describeIs({ operand, value }: syntax.Is, verb: string): string {
  return `(${describe(operand)} ${verb} ${String(value).toUpperCase()})`;
}

function describeQuantified({ left, operator, quantifier, right }: syntax.Quantified): string {
  const set = right.kind === 'query' ? `(${formatQuery(right)})` : describe(right);
  const test = `${describe(left)} ${operator.toUpperCase()} ${quantifier.toUpperCase()}`;
  return operator.endsWith('like') ? `(${test} (${set}) )` : `${test}(${set})`;
}

function describeCase({ operand, branches, otherwise }: syntax.Case): string {
  const parts = [
    ...(operand ? [describe(operand)] : []),
    ...branches.map(({ when, then }) => `WHEN ${describe(when)} THEN ${describe(then)}`),
    ...(otherwise ? [`ELSE ${describe(otherwise)}`] : []),
  ];
  return `(CASE ${parts.join(' ')} END)`;
}

function describeCall(call: syntax.Call): string {
  const name = call.name.join('.');
  const [field, source] = call.args;
  if (name === 'extract' && field?.kind === 'string' && source) {
    return `EXTRACT(${field.value.toUpperCase()} FROM ${describe(source)})`;
  }
  if (call.over ?? call.filter) return formatExpression(call);
  return `${name}(${call.distinct ? 'DISTINCT ' : ''}${call.star ? '*' : describeAll(call.args)})`;
}
