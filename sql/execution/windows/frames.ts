import { SqlError, type Value, valueAt, type Vector } from '../../../values/index.js';
import type { FrameBound, SortKey, WindowCall } from '../../planner/plan.js';
import { keyComparator, type RowComparator } from '../sorting/compare-rows.js';

/** The runs of rows that sort equal, within one partition. Rows count from the partition's start. */
export class PeerGroups {
  readonly #groupOf: Uint32Array;
  readonly #starts = [0];

  constructor(keys: readonly Vector[], compare: RowComparator, start: number, end: number) {
    this.#groupOf = new Uint32Array(end - start);
    for (let row = start + 1; row < end; row++) {
      if (compare(keys, row - 1, keys, row) !== 0) this.#starts.push(row - start);
      this.#groupOf[row - start] = this.#starts.length - 1;
    }
  }

  /** Where the group starts that lies `distance` groups after the row's own. */
  startOf(row: number, distance: number): number {
    return this.#starts[Math.max(0, this.#groupOf[row]! + distance)] ?? this.#groupOf.length;
  }
}

/** One partition within a batch of whole partitions. */
export interface PartitionRows {
  readonly start: number;
  readonly rowCount: number;
  readonly peers: PeerGroups;
  readonly order: readonly SortKey[];
  readonly orderVectors: readonly Vector[];
}

/**
 * Gives, for each row, the first row of its frame (`past` 0) or the first after it (`past` 1).
 * `offsets` holds the value of the bound's expression.
 */
export function frameEdge(
  unit: WindowCall['frameUnit'],
  bound: FrameBound,
  offsets: Vector | undefined,
  past: 0 | 1,
  partition: PartitionRows,
): (row: number) => number {
  const { start, rowCount, peers } = partition;
  if (bound.kind === 'unboundedPreceding') return () => 0;
  if (bound.kind === 'unboundedFollowing') return () => rowCount;
  if (unit === 'range' && offsets) return rangeEdge(bound.kind, offsets, past, partition);
  const distance = offsets
    ? countOf(valueAt(offsets, start)) * (bound.kind === 'preceding' ? -1 : 1)
    : 0;
  if (unit === 'rows') return (row) => Math.min(rowCount, Math.max(0, row + distance + past));
  return (row) => peers.startOf(row, distance + past);
}

function badOffset(): SqlError {
  return new SqlError('invalidArgument', "A frame's offset cannot be NULL or negative");
}

function countOf(offset: Value): number {
  if (offset === null || Number(offset) < 0) throw badOffset();
  return Number(offset);
}

/** Searches the sorted keys for the value at the edge. A NULL key's edge is NULL, and finds its peers. */
function rangeEdge(side: FrameBound['kind'], edges: Vector, past: 0 | 1, partition: PartitionRows) {
  const { start, rowCount, order, orderVectors } = partition;
  const compare = keyComparator(order[0]!);
  const keyAt = (row: number): Value => valueAt(orderVectors[0]!, start + row);
  return (row: number): number => {
    const edge = valueAt(edges, start + row);
    const direction = compare(edge, keyAt(row)) * (side === 'preceding' ? -1 : 1);
    if (direction < 0 || (edge === null && keyAt(row) !== null)) throw badOffset();
    let [low, high] = [0, rowCount];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const relation = compare(keyAt(middle), edge);
      if (relation < 0 || (past === 1 && relation === 0)) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}
