import {
  BIGINT,
  type DataType,
  type Int64,
  INTEGER,
  narrowInteger,
  SqlError,
} from '../../../values/index.js';
import { tableFunction, type TableOverload } from '../definition.js';

function* integerSeries(start: Int64, stop: Int64, step: Int64 = 1): Iterable<[Int64]> {
  if (step === 0) throw new SqlError('invalidArgument', 'The step of generate_series cannot be 0');
  const within = (value: Int64): boolean => (step > 0 ? value <= stop : value >= stop);
  if (typeof start === 'number' && typeof stop === 'number' && typeof step === 'number') {
    for (let value = start; within(value); value += step) yield [value];
  } else {
    for (let value = BigInt(start); within(value); value += BigInt(step)) {
      yield [narrowInteger(value)];
    }
  }
}

function overIntegers(type: DataType): TableOverload {
  return {
    parameters: [type, type],
    optional: [type],
    columns: () => [{ name: 'generate_series', type }],
    bind: () => integerSeries,
  };
}

export const seriesFunctions = [
  tableFunction('generate_series', 'The values from start to stop, a step apart.', [
    overIntegers(INTEGER),
    overIntegers(BIGINT),
  ]),
];
