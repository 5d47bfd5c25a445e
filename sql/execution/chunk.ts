import {
  assert,
  type Batch,
  rowRange,
  type RowList,
  takeRows,
  type Vector,
} from '../../values/index.js';
import type { Column } from '../planner/expression.js';

/** How many rows an operator that makes its own chunks puts in one. */
export const CHUNK_ROWS = 16_384;

/**
 * What flows between operators. A filter narrows the selection and copies nothing, and a column is
 * decoded or computed only when something asks for it.
 */
export interface Chunk {
  readonly rowCount: number;
  /** The rows that count, ascending and never empty; undefined for all. */
  readonly selection: RowList | undefined;
  /** `rowCount` values, of which only the selected ones mean anything. */
  readonly column: (id: number) => Vector;
  /** For a chunk that can do less work when fewer of its rows are wanted. */
  readonly narrow?: (selection: RowList) => Chunk;
}

export type Chunks = AsyncIterable<Chunk>;

export function selectedCount(chunk: Chunk): number {
  return chunk.selection?.length ?? chunk.rowCount;
}

export function selectedRows(chunk: Chunk): RowList {
  return chunk.selection ?? rowRange(0, chunk.rowCount);
}

export function withSelection(chunk: Chunk, selection: RowList): Chunk {
  if (selection.length === selectedCount(chunk)) return chunk;
  return chunk.narrow?.(selection) ?? { rowCount: chunk.rowCount, selection, column: chunk.column };
}

/** Asks `load` for each column at most once. */
export function lazyChunk(
  rowCount: number,
  selection: RowList | undefined,
  load: (id: number) => Vector,
  loaded = new Map<number, Vector>(),
): Chunk {
  const column = (id: number): Vector => {
    let vector = loaded.get(id);
    if (!vector) loaded.set(id, (vector = load(id)));
    return vector;
  };
  return { rowCount, selection, column };
}

/** The input's rows with other columns, each computed only for the rows that are left when it is read. */
export function derivedChunk(
  input: Chunk,
  compute: (input: Chunk, id: number) => Vector,
  loaded = new Map<number, Vector>(),
): Chunk {
  const { rowCount, selection, column } = lazyChunk(
    input.rowCount,
    input.selection,
    (id) => compute(input, id),
    loaded,
  );
  const narrow = (rows: RowList): Chunk =>
    derivedChunk(withSelection(input, rows), compute, new Map(loaded));
  return { rowCount, selection, column, narrow };
}

export function chunkOf(batch: Batch, columns: readonly Column[]): Chunk {
  const column = (id: number): Vector => {
    const vector = batch.vectors[columns.findIndex((each) => each.id === id)];
    assert(vector, `column ${id} is among the inputs`);
    return vector;
  };
  return { rowCount: batch.rowCount, selection: undefined, column };
}

/** A vector's values for the chunk's selected rows. */
export function selectedPart(chunk: Chunk, vector: Vector): Vector {
  return chunk.selection ? takeRows(vector, chunk.selection) : vector;
}

export function batchOf(chunk: Chunk, columns: readonly Column[]): Batch {
  return {
    rowCount: selectedCount(chunk),
    vectors: columns.map(({ id }) => selectedPart(chunk, chunk.column(id))),
  };
}

export async function* chunksOf(
  batches: AsyncIterable<Batch> | Iterable<Batch>,
  columns: readonly Column[],
): Chunks {
  for await (const batch of batches) if (batch.rowCount > 0) yield chunkOf(batch, columns);
}
