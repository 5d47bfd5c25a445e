// The functions that give their argument's value in another row.
import { INTEGER, type Value } from '../../../values/index.js';
import { windowFunction, type WindowOverload, type WindowPartition } from '../definition.js';

/** The rows that count: all of them, or with IGNORE NULLS those that have a value. */
interface Candidates {
  /** How many lie before a row, which may be the one past the end. */
  before(row: number): number;
  valueAt(index: number): Value;
}

function candidatesOf(partition: WindowPartition): Candidates {
  if (!partition.ignoreNulls) {
    return { before: (row) => row, valueAt: (row) => partition.argument(0, row) };
  }
  const counts = new Uint32Array(partition.rowCount + 1);
  const rows = new Uint32Array(partition.rowCount);
  for (let row = 0, count = 0; row < partition.rowCount; row++) {
    if (partition.argument(0, row) !== null) rows[count++] = row;
    counts[row + 1] = count;
  }
  return { before: (row) => counts[row]!, valueAt: (index) => partition.argument(0, rows[index]!) };
}

function shifted(direction: 1 | -1): WindowOverload {
  return {
    parameters: ['T'],
    optional: [INTEGER, 'T'],
    returns: 'T',
    open(partition, { types }) {
      const candidates = candidatesOf(partition);
      const count = candidates.before(partition.rowCount);
      return (row) => {
        const offset = types.length > 1 ? (partition.argument(1, row) as number | null) : 1;
        if (offset === null) return null;
        if (offset === 0) return partition.argument(0, row);
        const step = offset * direction;
        const index = step + (step < 0 ? candidates.before(row) : candidates.before(row + 1) - 1);
        if (index >= 0 && index < count) return candidates.valueAt(index);
        return types.length > 2 ? partition.argument(2, row) : null;
      };
    },
  };
}

/** `place` counts from 1 among the `count` candidates in a row's frame. */
function inFrame(
  parameters: WindowOverload['parameters'],
  place: (count: number, row: number, partition: WindowPartition) => number,
): WindowOverload {
  return {
    parameters,
    returns: 'T',
    open(partition) {
      const candidates = candidatesOf(partition);
      return (row) => {
        const start = candidates.before(partition.frameStart(row));
        const count = candidates.before(partition.frameEnd(row)) - start;
        const wanted = place(count, row, partition);
        return wanted >= 1 && wanted <= count ? candidates.valueAt(start + wanted - 1) : null;
      };
    },
  };
}

const OPTIONS = { allowsIgnoreNulls: true };

export const otherRowFunctions = [
  windowFunction(
    'lag',
    'The value one row, or so many rows, earlier in the partition, or else the default.',
    [shifted(-1)],
    OPTIONS,
  ),
  windowFunction(
    'lead',
    'The value one row, or so many rows, later in the partition, or else the default.',
    [shifted(1)],
    OPTIONS,
  ),
  windowFunction(
    'first_value',
    'The first value in the frame.',
    [inFrame(['T'], () => 1)],
    OPTIONS,
  ),
  windowFunction(
    'last_value',
    'The last value in the frame.',
    [inFrame(['T'], (count) => count)],
    OPTIONS,
  ),
  windowFunction(
    'nth_value',
    'The value at a place in the frame, from 1, or NULL if there is no such place.',
    [inFrame(['T', INTEGER], (_count, row, rows) => (rows.argument(1, row) as number | null) ?? 0)],
    OPTIONS,
  ),
];
