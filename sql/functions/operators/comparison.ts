import {
  BOOLEAN,
  comparatorFor,
  type DataType,
  DOUBLE,
  isFloatType,
  isInstantType,
  isIntegerType,
  shortestReal,
  type Value,
} from '../../../values/index.js';
import { scalar, type ScalarFunction } from '../definition.js';

export const COMPARISONS = {
  '=': (order: number) => order === 0,
  '<>': (order: number) => order !== 0,
  '<': (order: number) => order < 0,
  '<=': (order: number) => order <= 0,
  '>': (order: number) => order > 0,
  '>=': (order: number) => order >= 0,
};

export type Comparison = keyof typeof COMPARISONS;

const NATIVE = { '=': '===', '<>': '!==', '<': '<', '<=': '<=', '>': '>', '>=': '>=' };

/** NaN equals itself and lies above every other number, which JavaScript's operators deny. */
const FLOAT_CODE: Record<Comparison, (a: string, b: string) => string> = {
  '=': (a, b) => `(${a} === ${b} || (${b} !== ${b} && ${a} !== ${a}))`,
  '<>': (a, b) => `(${a} !== ${b} && (${b} === ${b} || ${a} === ${a}))`,
  '<': (a, b) => `(${a} === ${a} && !(${a} >= ${b}))`,
  '<=': (a, b) => `(${b} !== ${b} || ${a} <= ${b})`,
  '>': (a, b) => `(${b} === ${b} && !(${a} <= ${b}))`,
  '>=': (a, b) => `(${a} !== ${a} || ${a} >= ${b})`,
};

function inlineCode(
  operator: Comparison,
  a: string,
  b: string,
  type: DataType,
): string | undefined {
  if (isFloatType(type)) return FLOAT_CODE[operator](a, b);
  const native =
    isIntegerType(type) ||
    isInstantType(type) ||
    type.kind === 'boolean' ||
    (type.kind === 'text' && (operator === '=' || operator === '<>'));
  return native ? `${a} ${NATIVE[operator]} ${b}` : undefined;
}

export function comparisonFor(operator: Comparison, type: DataType) {
  const compare = comparatorFor(type);
  const holds = COMPARISONS[operator];
  return (left: Value, right: Value): boolean => holds(compare(left, right));
}

function comparison(operator: Comparison): ScalarFunction {
  return scalar(operator, 'Compares two values.', [
    {
      parameters: ['T', 'T'],
      returns: BOOLEAN,
      inline: ([a, b], [type]) => inlineCode(operator, a!, b!, type!),
      bind: ({ types }) => comparisonFor(operator, types[0]!),
    },
  ]);
}

/** The REAL that prints as this number, if there is one, and otherwise the number. */
export function asWrittenReal(value: number): number {
  const real = Math.fround(value);
  return Number.isFinite(real) && shortestReal(real) === value ? real : value;
}

export const comparisonOperators = [
  scalar('$as_written_real', 'An argument that is compared with a REAL.', [
    { parameters: [DOUBLE], returns: DOUBLE, run: asWrittenReal },
  ]),
  ...(Object.keys(COMPARISONS) as Comparison[]).map(comparison),
  scalar('is distinct from', 'Like `<>`, with NULL as an ordinary value.', [
    {
      parameters: ['T', 'T'],
      returns: BOOLEAN,
      acceptsNulls: true,
      bind({ types }) {
        const differ = comparisonFor('<>', types[0]!);
        return (a: Value, b: Value) => (a === null || b === null ? a !== b : differ(a, b));
      },
    },
  ]),
  scalar('not', 'Negates a condition.', [
    { parameters: [BOOLEAN], returns: BOOLEAN, inline: ([a]) => `!${a!}`, run: (a: boolean) => !a },
  ]),
];
