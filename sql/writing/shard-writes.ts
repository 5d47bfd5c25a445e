import { MAX_COMMAND_BYTES, type Router, type ShardId, type Table } from '../../cluster/index.js';
import type { WriteMode } from '../../shard/index.js';
import {
  type ColumnId,
  encodeColumns,
  type RowList,
  SqlError,
  takeRows,
  type Vector,
  vectorLength,
} from '../../values/index.js';
import { RowFailures } from './rows.js';

/** Applying an entry holds up its node's main thread, so a batch is kept to about this size. */
const BATCH_BYTES = 2 ** 20;
/** Rows that the shard has to look up take time by their number, however small they are. */
const LOOKUP_BATCH_ROWS = 8192;

/** Rows that one shard took together. They have consecutive sequence numbers. */
export interface WrittenPart {
  /** Where they are in `stored`, and where in the statement's input. */
  readonly rows: RowList;
  readonly positions: RowList;
  readonly stored: ReadonlyMap<ColumnId, Vector>;
  readonly firstSeqNo: number;
  readonly primaryTerm: number;
}

/** What became of each row, by its position in the input. */
export class WriteResult {
  readonly parts: WrittenPart[] = [];
  /** Duplicate keys, or versions that were no longer the newest. */
  readonly rejected: number[] = [];
  /** Not written, since the table has changed. */
  readonly fenced: number[] = [];
  readonly failures = new RowFailures();

  get writtenCount(): number {
    return this.parts.reduce((sum, { rows }) => sum + rows.length, 0);
  }

  /** Adds what another write wrote or failed to, whose rows are numbered in their own way. */
  absorb(other: WriteResult, positionOf: (row: number) => number): void {
    for (const part of other.parts)
      this.parts.push({ ...part, positions: part.rows.map((row) => positionOf(row)) });
    for (const [row, error] of other.failures) this.failures.record(positionOf(row), error);
  }

  /** A delete sends only sequence numbers, but RETURNING shows the rows that were read. */
  showing(stored: WrittenPart['stored']): this {
    this.parts.forEach((part, index) => (this.parts[index] = { ...part, stored }));
    return this;
  }
}

export interface ShardWrite {
  readonly table: Table;
  readonly mode: WriteMode;
  readonly stored: ReadonlyMap<ColumnId, Vector>;
  readonly signal: AbortSignal;
}

/** Encodes each shard's rows once, and sends them to all the shards at the same time. */
export async function writeToShards(
  router: Router,
  write: ShardWrite,
  rowsByShard: Iterable<readonly [ShardId, RowList]>,
  result: WriteResult,
): Promise<void> {
  await Promise.all(
    [...rowsByShard].map(([shard, rows]) => writeToShard(router, write, shard, rows, result)),
  );
}

/** One batch after the other, so that of two rows with one key the first wins. */
async function writeToShard(
  router: Router,
  write: ShardWrite,
  shard: ShardId,
  rows: RowList,
  result: WriteResult,
): Promise<void> {
  const { table, mode, stored, signal } = write;
  const looksUp = table.definition.primaryKey.length > 0 || mode === 'replace' || mode === 'delete';
  let sent = 0;
  for (const { part, batch } of batchesOf(stored, rows, looksUp ? LOOKUP_BATCH_ROWS : Infinity)) {
    sent += part.length;
    if (batch.length > MAX_COMMAND_BYTES) {
      result.failures.record(
        part[0]!,
        new SqlError(
          'limitExceeded',
          `A row may take ${MAX_COMMAND_BYTES} bytes, not ${batch.length}`,
        ),
      );
      continue;
    }
    try {
      const command = {
        kind: 'write',
        mode,
        keyColumns: table.definition.primaryKey,
        batch,
      } as const;
      const outcome = await router.write(shard, table.epoch, command, signal);
      if (outcome.kind === 'fenced') {
        for (const row of rows.subarray(sent - part.length)) result.fenced.push(row);
        return;
      }
      const rejected = new Set(outcome.rejectedRows);
      for (const position of rejected) result.rejected.push(part[position]!);
      const taken =
        rejected.size === 0 ? part : part.filter((_, position) => !rejected.has(position));
      result.parts.push({
        rows: taken,
        positions: taken,
        stored,
        firstSeqNo: outcome.firstSeqNo,
        primaryTerm: outcome.primaryTerm,
      });
    } catch (thrown) {
      const error = SqlError.from(thrown);
      for (const row of part) result.failures.record(row, error);
      const skipped = notAttempted(error);
      for (const row of rows.subarray(sent)) result.failures.record(row, skipped);
      return;
    }
  }
}

/** For rows that were given up because of another's error, and so certainly are not written. */
export function notAttempted(cause: SqlError): SqlError {
  return cause.kind === 'outcomeUnknown'
    ? new SqlError('shardUnavailable', 'Not written, since an earlier write got no answer')
    : cause;
}

function* batchesOf(
  stored: ReadonlyMap<ColumnId, Vector>,
  rows: RowList,
  maxRows: number,
): Iterable<{ part: RowList; batch: Uint8Array }> {
  let partCount = Math.ceil(rows.length / maxRows);
  if (partCount <= 1) {
    const batch = encodeRows(stored, rows);
    if (batch.length <= BATCH_BYTES * 1.5 || rows.length === 1) {
      yield { part: rows, batch };
      return;
    }
    partCount = Math.ceil(batch.length / BATCH_BYTES);
  }
  const partRows = Math.ceil(rows.length / partCount);
  for (let start = 0; start < rows.length; start += partRows)
    yield* batchesOf(stored, rows.subarray(start, start + partRows), maxRows);
}

function encodeRows(stored: ReadonlyMap<ColumnId, Vector>, rows: RowList): Uint8Array {
  const take = (vector: Vector): Vector =>
    rows.length === vectorLength(vector) ? vector : takeRows(vector, rows);
  return encodeColumns(rows.length, new Map([...stored].map(([id, vector]) => [id, take(vector)])));
}
