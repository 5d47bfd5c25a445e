// The planner's figures come from this node's copies, which stand for the shards that it lacks.
import type { Cluster, Table } from '../../cluster/index.js';
import type { ColumnStatistics, ShardCopy } from '../../shard/index.js';
import type { ColumnId } from '../../values/index.js';
import type { ColumnEstimate } from '../planner/plan.js';

/** Taken for a shard if this node has no copy of any in its table. */
const UNKNOWN_SHARD_ROWS = 1_000_000;
/** So that planning takes no longer for a table of thousands of partitions. */
const MAX_SAMPLED_COPIES = 8;

type Copies = Cluster['copies'];

function localCopiesOf(table: Table, copies: Copies): ShardCopy[] {
  return table.partitions.flatMap(({ shards }) => shards.flatMap((id) => copies.get(id) ?? []));
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

export function estimateRows(table: Table, copies: Copies): number {
  const local = localCopiesOf(table, copies).map((copy) => copy.liveRowCount);
  const average = local.length > 0 ? sum(local) / local.length : UNKNOWN_SHARD_ROWS;
  return Math.ceil(average * sum(table.partitions.map(({ shards }) => shards.length)));
}

export function estimateColumn(
  table: Table,
  column: ColumnId,
  tableRows: number,
  copies: Copies,
): ColumnEstimate | undefined {
  const parts = sample(localCopiesOf(table, copies)).flatMap(
    (copy) => copy.columnStatistics(column) ?? [],
  );
  const rows = sum(parts.map(({ rowCount }) => rowCount));
  if (rows === 0) return undefined;
  const nulls = sum(parts.map(({ nullCount }) => nullCount));
  const perShard = (total: number): number => total / parts.length;
  const distinctCount = extrapolateDistinct(
    perShard(sum(parts.map((part) => part.distinctCount))),
    perShard(rows - nulls),
    tableRows * (1 - nulls / rows),
  );
  return { nullShare: nulls / rows, distinctCount, range: rangeOf(parts) };
}

/**
 * Takes values to be drawn evenly from a pool, finds by bisection the pool that gives a shard as
 * many distinct ones as it has, and draws from that for the whole table.
 */
function extrapolateDistinct(inShard: number, shardValues: number, tableValues: number): number {
  if (inShard === 0) return 0;
  const drawn = (pool: number, draws: number): number => -pool * Math.expm1(-draws / pool);
  let [low, high] = [inShard, Number.MAX_SAFE_INTEGER];
  while (high / low > 1.01) {
    const pool = Math.sqrt(low * high);
    if (drawn(pool, shardValues) < inShard) low = pool;
    else high = pool;
  }
  return Math.round(drawn(low, tableValues));
}

/** Evenly spread, with the first and the last. */
function sample(copies: readonly ShardCopy[]): readonly ShardCopy[] {
  if (copies.length <= MAX_SAMPLED_COPIES) return copies;
  const step = (copies.length - 1) / (MAX_SAMPLED_COPIES - 1);
  return Array.from({ length: MAX_SAMPLED_COPIES }, (_, at) => copies[Math.round(at * step)]!);
}

function rangeOf(parts: readonly ColumnStatistics[]): ColumnEstimate['range'] {
  const bounds = parts
    .flatMap(({ min, max }) => [min, max])
    .filter((bound) => typeof bound === 'number' || typeof bound === 'bigint')
    .map(Number);
  return bounds.length > 0 ? { min: Math.min(...bounds), max: Math.max(...bounds) } : null;
}
