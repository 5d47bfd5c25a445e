import { constantVector, type RowList, rowRange, takeRows } from '../../../values/index.js';
import { type Column, type Expression, idsOf } from '../../planner/expression.js';
import type { Join } from '../../planner/plan.js';
import {
  batchOf,
  type Chunk,
  CHUNK_ROWS,
  chunkOf,
  type Chunks,
  chunksOf,
  lazyChunk,
  selectedPart,
  selectedRows,
} from '../chunk.js';
import { vectorComputer } from '../compiler/compute-vector.js';
import { rowSelector } from '../compiler/select-rows.js';
import { joinProgramOf, JoinTable } from '../hashing/join-table.js';
import { MAX_SPILL_DEPTH, PartitionedSpill } from '../hashing/partitioned-spill.js';
import { paced } from '../resources/pacer.js';
import { openAccount, run, type Runtime } from '../runtime.js';

export function hashJoin(plan: Join, runtime: Runtime): Chunks {
  return join(plan, run(plan.left, runtime), run(plan.right, runtime), runtime, 0);
}

/** One side of a join, split by key into files. */
class SpilledSide {
  readonly spill: PartitionedSpill;
  readonly append: (chunk: Chunk) => Promise<void>;

  constructor(
    keys: readonly Expression[],
    columns: readonly Column[],
    runtime: Runtime,
    depth: number,
  ) {
    const computers = keys.map((key) => vectorComputer(key, runtime.environment));
    this.spill = new PartitionedSpill(
      runtime.resources.spill,
      keys.map(({ type }) => type),
      depth,
    );
    this.append = (chunk) =>
      this.spill.append(
        batchOf(chunk, columns),
        computers.map((compute) => selectedPart(chunk, compute(chunk))),
      );
  }
}

/** If the right side does not fit, both sides go to files by key and are joined file by file. */
async function* join(
  plan: Join,
  left: Chunks,
  right: Chunks,
  runtime: Runtime,
  depth: number,
): Chunks {
  const { leftKeys, rightKeys, leftColumns, rightColumns } = joinProgramOf(plan);
  const account = openAccount(runtime, 'A join');
  const leftSide = new SpilledSide(leftKeys, leftColumns, runtime, depth);
  const rightSide = new SpilledSide(rightKeys, rightColumns, runtime, depth);
  let table: JoinTable | undefined = new JoinTable(plan, runtime.environment);
  try {
    for await (const chunk of right) {
      if (table) table.add(chunk);
      else await rightSide.append(chunk);
      if (!table || account.holds(table.bytes)) continue;
      if (rightKeys.length === 0 || depth === MAX_SPILL_DEPTH) throw account.exhausted();
      for await (const batch of paced(table.batches, runtime.pacer))
        await rightSide.append(chunkOf(batch, rightColumns));
      table = undefined;
      account.release();
    }
    if (table) {
      yield* probe(plan, table, left, runtime);
      return;
    }
    for await (const chunk of left) await leftSide.append(chunk);
    for (const [index, rightFile] of rightSide.spill.files.entries()) {
      const leftPart = chunksOf(
        paced(leftSide.spill.files[index]!.batches(), runtime.pacer),
        leftColumns,
      );
      const rightPart = chunksOf(paced(rightFile.batches(), runtime.pacer), rightColumns);
      yield* join(plan, leftPart, rightPart, runtime, depth + 1);
    }
  } finally {
    account.release();
    await Promise.all([leftSide.spill.remove(), rightSide.spill.remove()]);
  }
}

async function* probe(plan: Join, table: JoinTable, left: Chunks, runtime: Runtime): Chunks {
  const { type } = plan;
  const { residual, rightColumns } = joinProgramOf(plan);
  const rightIds = idsOf(rightColumns);
  const select = rowSelector(residual, runtime.environment);
  const filtersOnly = type === 'semi' || type === 'anti';
  const keepsLeft = type === 'left' || type === 'full' || type === 'anti';
  const rightMatched =
    type === 'right' || type === 'full' ? new Uint8Array(table.rowCount) : undefined;
  if (table.rowCount === 0 && !keepsLeft) return;
  table.seal();
  for await (const chunk of left) {
    const leftMatched = keepsLeft || filtersOnly ? new Uint8Array(chunk.rowCount) : undefined;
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
    if (!leftMatched) continue;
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
