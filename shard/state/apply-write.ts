import {
  type ColumnId,
  constantVector,
  encodeColumns,
  EncodedBatch,
  type Value,
  valueAt,
  type Vector,
} from '../../values/index.js';
import { DATA_ROW_COLUMN, operationVector, ownCopy } from '../buffer/chunk.js';
import type { WriteBuffer } from '../buffer/write-buffer.js';
import type { Write, WriteMode } from '../generated/commands.js';
import { hashKey } from '../index/hash.js';
import type { SegmentReaders } from '../read/segment-readers.js';
import { Operation, SystemColumn } from '../system-columns.js';
import type { Contents } from './contents.js';
import { RowFinder } from './row-finder.js';

const NOTHING_ENDED = -1;

/** Applies the rows of a write in order, and gives the positions of those that it rejected. */
export function applyWrite(contents: Contents, write: Write, readers: SegmentReaders): number[] {
  const { header } = contents;
  const batch = new EncodedBatch(write.batch);
  if (write.keyColumns.length > 0) header.keyColumns = write.keyColumns;
  const buffer = contents.openBuffer();
  const operations = new Operations(buffer, batch.rowCount, write.mode === 'delete');
  const isKeyed = header.keyColumns.length > 0 && write.mode !== 'delete';
  if (isKeyed || namesVersions(write.mode)) {
    const finder = new RowFinder(contents.liveSegments, contents.liveBuffers, readers);
    resolveRows(write.mode, batch, isKeyed ? header.keyColumns : [], finder, operations);
  } else {
    operations.count = batch.rowCount;
  }
  if (operations.count > 0) {
    const chunk = {
      firstSeqNo: header.nextSeqNo,
      rowCount: operations.count,
      primaryTerm: header.primaryTerm,
      timeMs: header.timeMs,
      data: operations.areDeletes ? undefined : ownCopy(write.batch),
      overrides: operations.encodeOverrides(),
    };
    buffer.append(chunk, isKeyed);
  }
  header.nextSeqNo += operations.count;
  header.liveRowCount += (operations.areDeletes ? 0 : operations.count) - operations.endedCount;
  return operations.rejectedRows;
}

function namesVersions(mode: WriteMode): boolean {
  return mode === 'replace' || mode === 'delete';
}

function resolveRows(
  mode: WriteMode,
  batch: EncodedBatch,
  keyColumns: readonly ColumnId[],
  finder: RowFinder,
  operations: Operations,
): void {
  const column = (id: ColumnId): Vector => batch.column(id) ?? constantVector(null, batch.rowCount);
  const keyVectors = keyColumns.map(column);
  const named = namesVersions(mode) ? column(SystemColumn.seqNo) : undefined;
  const key: Value[] = keyColumns.map(() => null);
  for (let row = 0; row < batch.rowCount; row++) {
    for (let at = 0; at < key.length; at++) key[at] = valueAt(keyVectors[at]!, row);
    const hash = hashKey(key);
    let isFound: boolean;
    if (named) {
      const seqNo = valueAt(named, row);
      isFound = operations.isEarlier(seqNo) && finder.findSeqNo(seqNo);
    } else {
      isFound = finder.findKey(key, hash);
    }
    if (named ? !isFound : isFound && mode === 'insert') {
      operations.rejectedRows.push(row);
      continue;
    }
    if (isFound) {
      operations.succeed(finder.seqNo, finder.version);
      finder.end();
    }
    operations.add(key, hash);
  }
}

/** The operations of one write, which enter the buffer's lookups at once and its rows at the end. */
class Operations {
  readonly areDeletes: boolean;
  readonly rejectedRows: number[] = [];
  count = 0;
  endedCount = 0;
  readonly #buffer: WriteBuffer;
  readonly #capacity: number;
  #endedSeqNos: Float64Array | undefined;

  constructor(buffer: WriteBuffer, capacity: number, areDeletes: boolean) {
    this.#buffer = buffer;
    this.#capacity = capacity;
    this.areDeletes = areDeletes;
  }

  /** Whether a value is the sequence number of an operation before the next one. */
  isEarlier(value: Value): value is number {
    return Number.isInteger(value) && (value as number) < this.#buffer.firstSeqNo + this.#nextRow;
  }

  /** Makes the next operation the successor of a version. */
  succeed(seqNo: number, version: number): void {
    this.#endedSeqNos ??= new Float64Array(this.#capacity).fill(NOTHING_ENDED);
    this.#endedSeqNos[this.count] = seqNo;
    this.#buffer.setVersion(this.#nextRow, version + 1);
    this.endedCount++;
  }

  add(key: readonly Value[], hash: number): void {
    const buffer = this.#buffer;
    if (this.areDeletes) buffer.ended.add(this.#nextRow, buffer.rowCount + this.#capacity);
    else if (key.length > 0) buffer.keys.add(key, hash, this.#nextRow);
    this.count++;
  }

  encodeOverrides(): Uint8Array | undefined {
    const columns = new Map<ColumnId, Vector>();
    if (this.#endedSeqNos) {
      columns.set(SystemColumn.version, this.#versions());
      columns.set(SystemColumn.endedSeqNo, endedVector(this.#endedSeqNos.subarray(0, this.count)));
    }
    if (this.areDeletes) {
      columns.set(SystemColumn.operation, operationVector(Operation.delete, this.count));
    } else if (this.rejectedRows.length > 0) {
      columns.set(DATA_ROW_COLUMN, this.#acceptedRows());
    }
    return columns.size > 0 ? ownCopy(encodeColumns(this.count, columns)) : undefined;
  }

  get #nextRow(): number {
    return this.#buffer.rowCount + this.count;
  }

  #versions(): Vector {
    const buffer = this.#buffer;
    const values = new Float64Array(this.count);
    for (let at = 0; at < values.length; at++) values[at] = buffer.versionOf(buffer.rowCount + at);
    return { kind: 'float64', values, nulls: undefined };
  }

  #acceptedRows(): Vector {
    const values = new Int32Array(this.count);
    for (let row = 0, rejected = 0; row - rejected < values.length; row++) {
      if (this.rejectedRows[rejected] === row) rejected++;
      else values[row - rejected] = row;
    }
    return { kind: 'int32', values, nulls: undefined };
  }
}

function endedVector(values: Float64Array): Vector {
  let nulls: Uint8Array | undefined;
  for (let row = 0; row < values.length; row++) {
    if (values[row] !== NOTHING_ENDED) continue;
    values[row] = 0;
    (nulls ??= new Uint8Array(values.length))[row] = 1;
  }
  return { kind: 'float64', values, nulls };
}
