import {
  BIGINT,
  BYTE,
  type DataType,
  type Int64,
  INTEGER,
  narrowInteger,
  SMALLINT,
  SqlError,
} from '../../../values/index.js';
import { scalar, type ScalarFunction, type ScalarOverload } from '../definition.js';

const BIT_STRING: DataType = { kind: 'bit', length: 1 };
const WORD = 2 ** 32;

interface BitOperation {
  readonly name: string;
  /** JavaScript's operator. */
  readonly symbol: string;
  readonly onWords: (a: number, b: number) => number;
  readonly onBigints: (a: bigint, b: bigint) => bigint;
}

function bitOperator(operator: string, operation: BitOperation): ScalarFunction {
  const { name, symbol, onWords, onBigints } = operation;
  const onInt64 = (a: Int64, b: Int64): Int64 => {
    if (typeof a === 'number' && typeof b === 'number') {
      const result =
        onWords(Math.floor(a / WORD), Math.floor(b / WORD)) * WORD + (onWords(a, b) >>> 0);
      if (Number.isSafeInteger(result)) return result;
    }
    return narrowInteger(onBigints(BigInt(a), BigInt(b)));
  };
  const onBitStrings = (a: string, b: string): string => {
    if (a.length !== b.length) {
      throw new SqlError(
        'invalidArgument',
        `Cannot ${name} bit strings of the different lengths ${a.length} and ${b.length}`,
      );
    }
    return Array.from(a, (bit, index) => onWords(Number(bit), Number(b[index]))).join('');
  };
  return scalar(operator, `The bitwise ${name} of two integers or bit strings.`, [
    ...[INTEGER, SMALLINT, BYTE].map((type): ScalarOverload => ({
      parameters: [type, type],
      returns: type,
      inline: ([a, b]) => `(${a!} ${symbol} ${b!})`,
      run: onWords,
    })),
    { parameters: [BIGINT, BIGINT], returns: BIGINT, run: onInt64 },
    {
      parameters: [BIT_STRING, BIT_STRING],
      // A literal or parameter gets the length 1, whatever it holds.
      returns: ({ types: [a, b] }) => (a === BIT_STRING ? b! : a!),
      run: onBitStrings,
    },
  ]);
}

export const bitOperators = [
  bitOperator('&', {
    name: 'AND',
    symbol: '&',
    onWords: (a, b) => a & b,
    onBigints: (a, b) => a & b,
  }),
  bitOperator('|', {
    name: 'OR',
    symbol: '|',
    onWords: (a, b) => a | b,
    onBigints: (a, b) => a | b,
  }),
  bitOperator('#', {
    name: 'XOR',
    symbol: '^',
    onWords: (a, b) => a ^ b,
    onBigints: (a, b) => a ^ b,
  }),
];
