import {
  type ColumnId,
  concatenateVectors,
  constantVector,
  encodeColumns,
  EncodedBatch,
  type Int32Vector,
  takeRows,
  type Vector,
} from '../../values/index.js';
import type { SegmentRows } from '../segment/segment.js';
import { FIRST_DATA_COLUMN, Operation, SystemColumn } from '../system-columns.js';

/** Among a chunk's overrides: the row of the data that each operation took, if not all were. */
export const DATA_ROW_COLUMN: ColumnId = FIRST_DATA_COLUMN - 1;

/** Smaller arrays are cheaper to copy to a worker than to share with it. */
const MIN_SHARED_BYTES = 4096;

/** Consecutive operations in a write buffer. */
export interface Chunk {
  readonly firstSeqNo: number;
  readonly rowCount: number;
  readonly primaryTerm: number;
  readonly timeMs: number;
  /** The batch as it was proposed. Tombstones have none. */
  readonly data: Uint8Array | undefined;
  /** A batch of the system columns that differ from those of plain inserts. */
  readonly overrides: Uint8Array | undefined;
}

/** A copy that holds on to no larger buffer, and that is cheap to post to a worker. */
export function ownCopy(bytes: Uint8Array): Uint8Array {
  if (bytes.length < MIN_SHARED_BYTES) return new Uint8Array(bytes);
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}

export function chunkBytes({ data, overrides }: Chunk): number {
  return (data?.length ?? 0) + (overrides?.length ?? 0);
}

/** Decodes a chunk's columns, anew on each call. */
export class ChunkReader {
  readonly #chunk: Chunk;
  readonly #data: EncodedBatch | undefined;
  readonly #overrides: EncodedBatch | undefined;

  constructor(chunk: Chunk) {
    this.#chunk = chunk;
    this.#data = chunk.data && new EncodedBatch(chunk.data);
    this.#overrides = chunk.overrides && new EncodedBatch(chunk.overrides);
  }

  get dataColumnIds(): ColumnId[] {
    return this.#data?.columnIds.filter((id) => id >= FIRST_DATA_COLUMN) ?? [];
  }

  column(id: ColumnId): Vector {
    if (id < FIRST_DATA_COLUMN) return this.#overrides?.column(id) ?? this.#systemColumn(id);
    const vector = this.#data?.column(id);
    if (!vector) return constantVector(null, this.#chunk.rowCount);
    const rows = this.#overrides?.column(DATA_ROW_COLUMN) as Int32Vector | undefined;
    return rows ? takeRows(vector, new Uint32Array(rows.values)) : vector;
  }

  rows(): SegmentRows {
    const ids = [...Object.values(SystemColumn), ...this.dataColumnIds];
    const columns = new Map(ids.map((id) => [id, this.column(id)]));
    return { rowCount: this.#chunk.rowCount, columns };
  }

  #systemColumn(id: ColumnId): Vector {
    const { firstSeqNo, rowCount, primaryTerm, timeMs } = this.#chunk;
    switch (id) {
      case SystemColumn.seqNo:
        return sequence(firstSeqNo, 1, rowCount);
      case SystemColumn.primaryTerm:
        return sequence(primaryTerm, 0, rowCount);
      case SystemColumn.version:
        return sequence(1, 0, rowCount);
      case SystemColumn.timeMs:
        return sequence(timeMs, 0, rowCount);
      case SystemColumn.operation:
        return operationVector(Operation.write, rowCount);
      default:
        return constantVector(null, rowCount);
    }
  }
}

function sequence(first: number, step: number, length: number): Vector {
  const values = new Float64Array(length);
  for (let row = 0; row < length; row++) values[row] = first + row * step;
  return { kind: 'float64', values, nulls: undefined };
}

export function operationVector(operation: number, length: number): Vector {
  return { kind: 'int32', values: new Int32Array(length).fill(operation), nulls: undefined };
}

/** One chunk with the operations of several consecutive ones. */
export function joinChunks(chunks: readonly Chunk[]): Chunk {
  const first = chunks[0]!;
  const readers = chunks.map((chunk) => new ChunkReader(chunk));
  const rowCount = chunks.reduce((sum, chunk) => sum + chunk.rowCount, 0);
  const join = (ids: readonly ColumnId[]): Uint8Array => {
    const joined = (id: ColumnId) => concatenateVectors(readers.map((each) => each.column(id)));
    return ownCopy(encodeColumns(rowCount, new Map(ids.map((id) => [id, joined(id)]))));
  };
  const overridden: ColumnId[] = [];
  if (chunks.some((chunk) => chunk.primaryTerm !== first.primaryTerm || chunk.overrides)) {
    overridden.push(...Object.values(SystemColumn).filter((id) => id !== SystemColumn.seqNo));
  } else if (chunks.some((chunk) => chunk.timeMs !== first.timeMs)) {
    overridden.push(SystemColumn.timeMs);
  }
  return {
    ...first,
    rowCount,
    data: join([...new Set(readers.flatMap((reader) => reader.dataColumnIds))]),
    overrides: overridden.length > 0 ? join(overridden) : undefined,
  };
}
