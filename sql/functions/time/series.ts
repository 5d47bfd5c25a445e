import {
  addInterval,
  type DataType,
  formatInterval,
  type Int64,
  INTERVAL,
  type Interval,
  intervalDuration,
  SqlError,
  TIMESTAMP,
  TIMESTAMPTZ,
} from '../../../values/index.js';
import { tableFunction, type TableOverload } from '../definition.js';

function* timestampSeries(start: Int64, stop: Int64, step: Interval): Iterable<[Int64]> {
  const duration = intervalDuration(step);
  if (duration === 0)
    throw new SqlError('invalidArgument', 'The step of generate_series cannot be 0');
  const isBefore = (a: Int64, b: Int64): boolean => (duration > 0 ? a < b : a > b);
  for (let instant = start; !isBefore(stop, instant);) {
    yield [instant];
    const next = addInterval(instant, step);
    // Months and days of opposite signs can cancel out, and the series would never end.
    if (!isBefore(instant, next)) {
      throw new SqlError('invalidArgument', `The step ${formatInterval(step)} does not advance`);
    }
    instant = next;
  }
}

function over(type: DataType): TableOverload {
  return {
    parameters: [type, type],
    // Optional only so that a call without it is refused, instead of counting milliseconds.
    optional: [INTERVAL],
    columns({ types }) {
      if (types.length === 3) return [{ name: 'generate_series', type }];
      throw new SqlError('invalidArgument', 'A series of timestamps needs an interval as its step');
    },
    bind: () => timestampSeries,
  };
}

export const timeSeriesFunctions = [
  tableFunction('generate_series', 'The timestamps from start to stop, an interval apart.', [
    over(TIMESTAMPTZ),
    over(TIMESTAMP),
  ]),
];
