import { constantVector, type RowList, rowRange, takeRows } from '../../../values/index.js';
import { idsOf } from '../../planner/expression.js';
import type { Join } from '../../planner/plan.js';
import { type Chunk, CHUNK_ROWS, type Chunks, lazyChunk, selectedRows } from '../chunk.js';
import { rowSelector } from '../compiler/select-rows.js';
import type { Runtime } from '../runtime.js';
import { joinProgramOf, type JoinTable } from './join-table.js';

export interface ProbeInput {
  readonly chunk: Chunk;
  /** The rows that have found a partner in earlier blocks of the right side. */
  readonly matched?: Uint8Array;
}

export function keepsUnmatchedLeft({ type }: Join): boolean {
  return type === 'left' || type === 'full' || type === 'anti';
}

/** Streams the left side past a table. Only the last block settles which left rows had no partner. */
export async function* probe(
  plan: Join,
  table: JoinTable,
  left: AsyncIterable<ProbeInput>,
  runtime: Runtime,
  isLastBlock: boolean,
): Chunks {
  const { type } = plan;
  const { residual, rightColumns } = joinProgramOf(plan);
  const rightIds = idsOf(rightColumns);
  const select = rowSelector(residual, runtime.environment);
  const filtersOnly = type === 'semi' || type === 'anti';
  const tracksLeft = filtersOnly || keepsUnmatchedLeft(plan);
  const rightMatched =
    type === 'right' || type === 'full' ? new Uint8Array(table.rowCount) : undefined;
  table.seal();
  for await (const { chunk, matched } of left) {
    const leftMatched = tracksLeft ? (matched ?? new Uint8Array(chunk.rowCount)) : undefined;
    for (const { leftRows, rightRows } of table.pairs(
      chunk,
      filtersOnly ? leftMatched : undefined,
    )) {
      const joined = select(
        lazyChunk(leftRows.length, undefined, (id) =>
          rightIds.has(id)
            ? takeRows(table.column(id), rightRows)
            : takeRows(chunk.column(id), leftRows),
        ),
      );
      if (joined && leftMatched) mark(leftMatched, leftRows, joined);
      if (joined && rightMatched) mark(rightMatched, rightRows, joined);
      if (joined && !filtersOnly) yield joined;
      if (runtime.pacer.due) await runtime.pacer.pause();
    }
    if (!leftMatched || !isLastBlock) continue;
    const rows = selectedRows(chunk).filter(
      (row) => leftMatched[row] === (type === 'semi' ? 1 : 0),
    );
    if (rows.length === 0) continue;
    yield lazyChunk(chunk.rowCount, rows, (id) =>
      rightIds.has(id) ? constantVector(null, chunk.rowCount) : chunk.column(id),
    );
  }
  if (rightMatched) yield* unmatchedRightRows(table, rightMatched, rightIds);
}

function mark(matched: Uint8Array, rowOfPair: RowList, pairs: Chunk): void {
  for (const pair of selectedRows(pairs)) matched[rowOfPair[pair]!] = 1;
}

function* unmatchedRightRows(
  table: JoinTable,
  matched: Uint8Array,
  rightIds: ReadonlySet<number>,
): Iterable<Chunk> {
  for (let start = 0; start < matched.length; start += CHUNK_ROWS) {
    const end = Math.min(start + CHUNK_ROWS, matched.length);
    const rows = rowRange(start, end).filter((row) => matched[row] === 0);
    if (rows.length === 0) continue;
    yield lazyChunk(rows.length, undefined, (id) =>
      rightIds.has(id) ? takeRows(table.column(id), rows) : constantVector(null, rows.length),
    );
  }
}
