import { type RowList, takeRows, valueAt, type Vector } from '../../values/index.js';
import {
  countBits,
  endedBits,
  type EndedView,
  hasBit,
  setBit,
  wordsFor,
} from '../read/ended-rows.js';
import type { SegmentReaders } from '../read/segment-readers.js';
import { firstIndex } from '../segment/binary-search.js';
import type { SegmentReader, SegmentRows } from '../segment/segment.js';
import { SystemColumn } from '../system-columns.js';

export interface MergeInput {
  readonly path: string;
  readonly firstSeqNo: number;
  readonly endSeqNo: number;
  readonly rowCount: number;
  readonly ended: EndedView;
}

/** What a merge reads, all as of one commit. */
export interface MergeSource {
  /** Neighbours, oldest first. */
  readonly inputs: readonly MergeInput[];
  /** Operations from this one on are kept, and so are the versions that they ended. */
  readonly retainFromSeqNo: number;
  /** The segments that have those operations. */
  readonly historyPaths: readonly string[];
  /** Rows below this are dropped, whether they have ended or not. */
  readonly dropBelowSeqNo: number;
}

/** The rows that a merge keeps. Its inputs are neighbours, so it reads them one after another. */
export class MergedRows {
  readonly keptRows: readonly Int32Array[];
  readonly rowCount: number;
  readonly #source: MergeSource;
  readonly #readers: SegmentReaders;
  #endedInHistory: Float64Array | undefined;

  constructor(source: MergeSource, readers: SegmentReaders) {
    this.#source = source;
    this.#readers = readers;
    this.keptRows = source.inputs.map((input) => this.#choose(input));
    let rowCount = 0;
    for (const kept of this.keptRows) for (const word of kept) rowCount += countBits(word);
    this.rowCount = rowCount;
  }

  *rows(): Iterable<SegmentRows> {
    for (const [at, { path }] of this.#source.inputs.entries()) {
      const kept = this.keptRows[at]!;
      if (kept.every((word) => word === 0)) continue;
      const reader = this.#readers.get(path);
      for (let block = 0; block < reader.blockCount; block++) {
        const [start, end] = [reader.blockStart(block), reader.blockStart(block + 1)];
        const rows = rowsWithBit(kept, start, end);
        if (rows.length === 0) continue;
        const take = (all: Vector) => (rows.length === end - start ? all : takeRows(all, rows));
        const columns = reader.columnIds.map(
          (id) => [id, take(reader.columnOnce(block, id))] as const,
        );
        yield { rowCount: rows.length, columns: new Map(columns) };
      }
    }
  }

  #choose(input: MergeInput): Int32Array {
    const { retainFromSeqNo, dropBelowSeqNo } = this.#source;
    const kept = new Int32Array(wordsFor(input.rowCount));
    if (input.endSeqNo <= dropBelowSeqNo) return kept;
    const mayDropEnded = input.ended.count > 0 && input.firstSeqNo < retainFromSeqNo;
    if (!mayDropEnded && input.firstSeqNo >= dropBelowSeqNo) {
      for (let row = 0; row < input.rowCount; row++) setBit(kept, row);
      return kept;
    }
    const ended = endedBits(input.ended, input.rowCount);
    const reader = this.#readers.get(input.path);
    for (let block = 0; block < reader.blockCount; block++) {
      const seqNos = reader.columnOnce(block, SystemColumn.seqNo);
      const [start, end] = [reader.blockStart(block), reader.blockStart(block + 1)];
      for (let row = start; row < end; row++) {
        const seqNo = valueAt(seqNos, row - start) as number;
        if (seqNo < dropBelowSeqNo) continue;
        const isNeeded = !hasBit(ended, row) || seqNo >= retainFromSeqNo;
        if (isNeeded || includes((this.#endedInHistory ??= this.#readHistory()), seqNo)) {
          setBit(kept, row);
        }
      }
    }
    return kept;
  }

  /** The versions in the inputs that a retained operation ended, ascending. */
  #readHistory(): Float64Array {
    const { inputs, retainFromSeqNo, historyPaths } = this.#source;
    const [from, to] = [inputs[0]!.firstSeqNo, Math.min(inputs.at(-1)!.endSeqNo, retainFromSeqNo)];
    const found: number[] = [];
    for (const path of historyPaths) {
      for (const endings of endingsOf(this.#readers.get(path), retainFromSeqNo, from, to)) {
        for (const seqNo of endings) found.push(seqNo);
      }
    }
    return new Float64Array(found).sort();
  }
}

/** Block by block, the versions from `from` up to `to` that operations from `since` on ended. */
export function* endingsOf(
  reader: SegmentReader,
  since: number,
  from: number,
  to: number,
): Iterable<number[]> {
  for (let block = 0; block < reader.blockCount; block++) {
    const rowCount = reader.blockStart(block + 1) - reader.blockStart(block);
    const { min, max, nullCount } = reader.blockStatistics(block, SystemColumn.endedSeqNo);
    if (nullCount === rowCount || Number(min) >= to || Number(max) < from) continue;
    const seqNos = reader.columnOnce(block, SystemColumn.seqNo);
    const endedSeqNos = reader.columnOnce(block, SystemColumn.endedSeqNo);
    const found: number[] = [];
    for (let row = 0; row < rowCount; row++) {
      const ended = valueAt(endedSeqNos, row) as number | null;
      if (ended === null || ended < from || ended >= to) continue;
      if ((valueAt(seqNos, row) as number) >= since) found.push(ended);
    }
    yield found;
  }
}

function rowsWithBit(bits: Int32Array, start: number, end: number): RowList {
  const rows = new Uint32Array(end - start);
  let count = 0;
  for (let row = start; row < end; row++) if (hasBit(bits, row)) rows[count++] = row - start;
  return rows.subarray(0, count);
}

function includes(ascending: Float64Array, wanted: number): boolean {
  return ascending[firstIndex(ascending.length, (at) => ascending[at]! >= wanted)] === wanted;
}
