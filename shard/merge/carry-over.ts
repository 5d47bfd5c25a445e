import { thinTallies } from '../commit/commit.js';
import type { EndedTally, SegmentRecord } from '../commit/generated/commit-point.js';
import {
  countBits,
  endedBits,
  EndedRows,
  type EndedView,
  setBit,
  wordsFor,
} from '../read/ended-rows.js';
import type { TaskOutput } from '../tasks/task.js';

/** The rows of a merge's output that have ended, given those of its inputs at any later moment. */
export function carryOverEnded(
  inputs: readonly EndedView[],
  { keptRows, rowCount }: TaskOutput,
): EndedRows {
  if (inputs.every((input) => input.count === 0)) return new EndedRows();
  const output = new Int32Array(wordsFor(rowCount));
  let keptBefore = 0;
  keptRows.forEach((kept, input) => {
    const ended = endedBits(inputs[input]!, kept.length * 32);
    for (let at = 0; at < kept.length; at++) {
      const keptWord = kept[at]!;
      for (let word = keptWord & ended[at]!; word !== 0; word &= word - 1) {
        const lowerBits = ((word & -word) - 1) | 0;
        setBit(output, keptBefore + countBits(keptWord & lowerBits));
      }
      keptBefore += countBits(keptWord);
    }
  });
  return EndedRows.fromBits(output);
}

/** The tallies of a merge's output. The rows that it dropped are those that ended first. */
export function carryOverTallies(
  inputs: readonly SegmentRecord[],
  endedCount: number,
  retainedFromSeqNo: number,
): EndedTally[] {
  const newestFirst = inputs
    .flatMap((input) => input.tallies)
    .filter((tally) => tally.belowSeqNo > retainedFromSeqNo)
    .sort((first, second) => second.belowSeqNo - first.belowSeqNo);
  const tallies: EndedTally[] = [];
  let left = endedCount;
  for (const { belowSeqNo, rows } of newestFirst) {
    if (left > 0) tallies.unshift({ belowSeqNo, rows: Math.min(rows, left) });
    left -= rows;
  }
  return thinTallies(tallies);
}
