import { DOUBLE, INTEGER, SqlError, type Value } from '../../../values/index.js';
import { windowFunction, type WindowPartition } from '../definition.js';

function denseRank(partition: WindowPartition): (row: number) => number {
  let rank = 0;
  return (row) => (partition.peersStart(row) === row ? ++rank : rank);
}

/** The first tiles take one row each of those that are left over. */
function tiles(partition: WindowPartition): (row: number) => Value {
  const count = partition.argument(0, 0) as number | null;
  if (count === null) return () => null;
  if (count <= 0) throw new SqlError('invalidArgument', 'ntile needs at least one tile');
  const size = Math.floor(partition.rowCount / count);
  const largeTiles = partition.rowCount % count;
  return (row) =>
    1 + Math.floor(row < largeTiles * (size + 1) ? row / (size + 1) : (row - largeTiles) / size);
}

export const rankingFunctions = [
  windowFunction('row_number', "The row's place in its partition, from 1.", [
    { parameters: [], returns: INTEGER, open: () => (row) => row + 1 },
  ]),
  windowFunction('rank', "The place of the row's first peer, so that ties leave gaps.", [
    { parameters: [], returns: INTEGER, open: (rows) => (row) => rows.peersStart(row) + 1 },
  ]),
  windowFunction('dense_rank', "The place of the row's group of peers, without gaps.", [
    { parameters: [], returns: INTEGER, open: denseRank },
  ]),
  windowFunction('percent_rank', 'The share of the other rows that sort before the row.', [
    {
      parameters: [],
      returns: DOUBLE,
      open: (rows) => (row) => rows.peersStart(row) / Math.max(1, rows.rowCount - 1),
    },
  ]),
  windowFunction('cume_dist', 'The share of the rows that do not sort after the row.', [
    {
      parameters: [],
      returns: DOUBLE,
      open: (rows) => (row) => rows.peersEnd(row) / rows.rowCount,
    },
  ]),
  windowFunction('ntile', "The number of the row's tile, of so many tiles of nearly equal size.", [
    { parameters: [INTEGER], returns: INTEGER, open: tiles },
  ]),
];
