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
import type { Write } from '../generated/commands.js';
import type { SegmentReaders } from '../read/segment-readers.js';
import { Operation, SystemColumn } from '../system-columns.js';
import { BatchKeys } from './batch-keys.js';
import type { Contents } from './contents.js';
import { RowFinder } from './row-finder.js';

const NOTHING_ENDED = -1;

/** Applies the rows of a write in order, and gives the positions of those that it rejected. */
export function applyWrite(contents: Contents, write: Write, readers: SegmentReaders): number[] {
  const { header } = contents;
  const batch = new EncodedBatch(write.batch);
  if (write.keyColumns.length > 0) header.keyColumns = write.keyColumns;
  for (const id of batch.columnIds) header.columnCeiling = Math.max(header.columnCeiling, id + 1);
  const buffer = contents.openBuffer();
  const operations = new Operations(buffer, batch.rowCount, write.mode === 'delete');
  const isKeyed = header.keyColumns.length > 0 && write.mode !== 'delete';
  const keys = isKeyed ? new BatchKeys(batch, header.keyColumns) : undefined;
  const finder = new RowFinder(contents.liveSegments, contents.liveBuffers, readers);
  if (write.mode === 'replace' || write.mode === 'delete') {
    resolveVersions(batch, keys, finder, operations);
  } else if (keys) {
    resolveKeys(keys, write.mode === 'insert', finder, operations);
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

/** For writes that find the version to end, if any, by its key. */
function resolveKeys(
  keys: BatchKeys,
  rejectsDuplicates: boolean,
  finder: RowFinder,
  operations: Operations,
): void {
  finder.prepareKeys(keys);
  for (let row = 0; row < keys.hashes.length; row++) {
    const isFound = finder.findKey(keys, row);
    if (isFound && rejectsDuplicates) operations.rejectedRows.push(row);
    else operations.add(keys, row, isFound ? finder : undefined);
  }
}

/** For writes that name the version to end. */
function resolveVersions(
  batch: EncodedBatch,
  keys: BatchKeys | undefined,
  finder: RowFinder,
  operations: Operations,
): void {
  const seqNos = batch.column(SystemColumn.seqNo) ?? constantVector(null, batch.rowCount);
  for (let row = 0; row < batch.rowCount; row++) {
    const seqNo = valueAt(seqNos, row);
    if (operations.isEarlier(seqNo) && finder.findSeqNo(seqNo)) operations.add(keys, row, finder);
    else operations.rejectedRows.push(row);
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

  /** Adds the operation for a row of the batch. It ends the version that `found` is on. */
  add(keys: BatchKeys | undefined, row: number, found: RowFinder | undefined): void {
    const buffer = this.#buffer;
    if (found) {
      this.#endedSeqNos ??= new Float64Array(this.#capacity).fill(NOTHING_ENDED);
      this.#endedSeqNos[this.count] = found.seqNo;
      buffer.setVersion(this.#nextRow, found.version + 1);
      found.end();
      this.endedCount++;
    }
    if (this.areDeletes) buffer.ended.add(this.#nextRow, buffer.rowCount + this.#capacity);
    if (keys) buffer.keys.add(keys.at(row), keys.hashes[row]!, this.#nextRow);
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
