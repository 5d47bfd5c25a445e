import {
  type ColumnId,
  concatenateVectors,
  constantVector,
  type DictionaryVector,
  newCodes,
  rowRange,
  takeRows,
  type Vector,
  vectorBytes,
  vectorLength,
} from '../../values/index.js';
import type { SegmentRows } from './segment.js';

/** Blocks of very large rows end early, so that writing or reading one takes bounded memory. */
const MAX_BLOCK_BYTES = 8 * 2 ** 20;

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
  if (vector.kind === 'dictionary') return { ...vector, codes: vector.codes.subarray(from, to) };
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
    columns.set(id, joinOnSameEntries(vectors, rowCount) ?? concatenateVectors(vectors));
  }
  return { rowCount, columns };
}

/** The blocks of a segment that is being merged share their entries, so none need be looked up. */
function joinOnSameEntries(parts: readonly Vector[], rowCount: number): Vector | undefined {
  const first = parts[0]!;
  if (parts.length === 1 || first.kind !== 'dictionary') return undefined;
  const { entries } = first;
  if (!parts.every((part) => part.kind === 'dictionary' && part.entries === entries)) {
    return undefined;
  }
  const codes = newCodes(rowCount, entries.length);
  let start = 0;
  for (const part of parts as DictionaryVector[]) {
    codes.set(part.codes, start);
    start += vectorLength(part);
  }
  return { kind: 'dictionary', codes, entries };
}
