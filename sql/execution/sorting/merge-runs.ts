import {
  type Batch,
  concatenateBatches,
  sliceBatch,
  takeBatchRows,
} from '../../../values/index.js';
import type { RowComparator } from './compare-rows.js';

interface Cursor {
  readonly run: number;
  readonly batches: Iterator<Batch, unknown>;
  batch: Batch;
  /** The first row that is not yet in an output batch, and the first not yet chosen for one. */
  emitted: number;
  row: number;
}

/** Merges sorted runs, whose batches start with their sort keys. Ties go to the earlier run. */
export function* mergeRuns(
  runs: readonly Iterator<Batch, unknown>[],
  compare: RowComparator,
): Iterable<Batch> {
  const precedes = (left: Cursor, right: Cursor): boolean =>
    (compare(left.batch.vectors, left.row, right.batch.vectors, right.row) ||
      left.run - right.run) < 0;
  try {
    const heap = runs.flatMap((batches, run): Cursor[] => {
      const first = batches.next();
      return first.done ? [] : [{ run, batches, batch: first.value, emitted: 0, row: 0 }];
    });
    for (let index = heap.length - 1; index >= 0; index--) sink(heap, index, precedes);
    let picks: number[] = [];
    while (heap.length > 0) {
      const cursor = heap[0]!;
      picks.push(cursor.run);
      if (++cursor.row === cursor.batch.rowCount) {
        yield assemble(heap, picks);
        picks = [];
        advance(heap, cursor);
      }
      sink(heap, 0, precedes);
    }
  } finally {
    for (const batches of runs) batches.return?.();
  }
}

/** Moves the heap's first cursor to its next batch, or takes it out. */
function advance(heap: Cursor[], cursor: Cursor): void {
  const next = cursor.batches.next();
  if (next.done) {
    heap[0] = heap.at(-1)!;
    heap.pop();
  } else {
    cursor.batch = next.value;
    cursor.emitted = cursor.row = 0;
  }
}

function sink(
  heap: Cursor[],
  start: number,
  precedes: (left: Cursor, right: Cursor) => boolean,
): void {
  for (let parent = start, child = start * 2 + 1; child < heap.length; child = parent * 2 + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1]!, heap[child]!)) child++;
    if (!precedes(heap[child]!, heap[parent]!)) return;
    [heap[parent], heap[child]] = [heap[child]!, heap[parent]!];
    parent = child;
  }
}

/** The chosen rows, where `picks` names the run of each in turn. */
function assemble(cursors: readonly Cursor[], picks: readonly number[]): Batch {
  const nextOfRun: number[] = [];
  const slices: Batch[] = [];
  let start = 0;
  for (const cursor of cursors) {
    if (cursor.row === cursor.emitted) continue;
    slices.push(sliceBatch(cursor.batch, cursor.emitted, cursor.row));
    nextOfRun[cursor.run] = start;
    start += cursor.row - cursor.emitted;
    cursor.emitted = cursor.row;
  }
  const joined = concatenateBatches(slices, slices[0]!.vectors.length);
  return takeBatchRows(
    joined,
    Uint32Array.from(picks, (run) => nextOfRun[run]!++),
  );
}
