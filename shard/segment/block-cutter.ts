import {
  type ColumnId,
  concatenateVectors,
  constantVector,
  type DictionaryVector,
  newCodes,
  pruneDictionary,
  rowRange,
  takeRows,
  type Value,
  type Vector,
  vectorBytes,
} from '../../values/index.js';
import type { SegmentRows } from './segment.js';

/** Blocks of very large rows end early, so that writing or reading one takes bounded memory. */
const MAX_BLOCK_BYTES = 8 * 2 ** 20;
/** Encoding a block takes time for each of its entries, used or not. */
const MAX_UNPRUNED_ENTRIES = 2 ** 16;

/** The same rows, in blocks of `blockRows`. */
export async function* cutBlocks(
  source: Iterable<SegmentRows> | AsyncIterable<SegmentRows>,
  blockRows: number,
): AsyncGenerator<SegmentRows> {
  let parts: SegmentRows[] = [];
  let rowCount = 0;
  let bytes = 0;
  for await (const rows of source) {
    let rowBytes = 0;
    for (const vector of rows.columns.values()) rowBytes += vectorBytes(vector) / rows.rowCount;
    for (let from = 0; from < rows.rowCount;) {
      const fitting = Math.ceil((MAX_BLOCK_BYTES - bytes) / rowBytes);
      const taken = Math.min(rows.rowCount - from, blockRows - rowCount, fitting);
      parts.push(sliceRows(rows, from, (from += taken)));
      rowCount += taken;
      bytes += taken * rowBytes;
      if (rowCount < blockRows && bytes < MAX_BLOCK_BYTES) continue;
      yield joinRows(parts, rowCount);
      [parts, rowCount, bytes] = [[], 0, 0];
    }
  }
  if (rowCount > 0) yield joinRows(parts, rowCount);
}

function sliceRows(rows: SegmentRows, from: number, to: number): SegmentRows {
  if (to - from === rows.rowCount) return rows;
  const columns = new Map<ColumnId, Vector>();
  for (const [id, vector] of rows.columns) columns.set(id, sliceVector(vector, from, to));
  return { rowCount: to - from, columns };
}

function sliceVector(vector: Vector, from: number, to: number): Vector {
  if (vector.kind === 'dictionary') {
    const slice = { ...vector, codes: vector.codes.subarray(from, to) };
    return vector.entries.length > MAX_UNPRUNED_ENTRIES ? pruneDictionary(slice) : slice;
  }
  if (vector.kind === 'list' || vector.kind === 'plain') {
    return takeRows(vector, rowRange(from, to));
  }
  const values = vector.values.subarray(from, to);
  return { kind: vector.kind, values, nulls: vector.nulls?.subarray(from, to) } as Vector;
}

function joinRows(parts: readonly SegmentRows[], rowCount: number): SegmentRows {
  const columns = new Map<ColumnId, Vector>();
  for (const id of new Set(parts.flatMap((part) => [...part.columns.keys()]))) {
    const vectors = parts.map(
      (part) => part.columns.get(id) ?? constantVector(null, part.rowCount),
    );
    columns.set(id, joinVectors(vectors, rowCount));
  }
  return { rowCount, columns };
}

function joinVectors(parts: readonly Vector[], rowCount: number): Vector {
  return parts.length > 1 && parts.every((part) => part.kind === 'dictionary')
    ? joinDictionaries(parts, rowCount)
    : concatenateVectors(parts);
}

/**
 * Leaves equal entries to the encoder, which looks each one up anyway. The blocks of a segment that
 * is being merged share their entries, and the result then shares them too.
 */
function joinDictionaries(parts: readonly DictionaryVector[], rowCount: number): Vector {
  const shared = parts[0]!.entries;
  const isShared = parts.every(({ entries }) => entries === shared);
  const joined: Value[] = [];
  const codes = newCodes(rowCount, isShared ? shared.length : rowCount);
  let row = 0;
  for (const part of parts) {
    const isSparse = !isShared && part.entries.length > part.codes.length;
    const { codes: partCodes, entries } = isSparse ? pruneDictionary(part) : part;
    const shift = joined.length;
    for (let at = 0; at < partCodes.length; at++) codes[row++] = partCodes[at]! + shift;
    if (!isShared) for (const entry of entries) joined.push(entry);
  }
  return { kind: 'dictionary', codes, entries: isShared ? shared : joined };
}
