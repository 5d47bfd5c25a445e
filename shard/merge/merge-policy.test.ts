import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_SEGMENT_ROWS } from '../segment/segment.js';
import {
  type MergeCandidate,
  type MergeRange,
  planExpunge,
  planForcedMerge,
  planMerge,
} from './merge-policy.js';

const ROW_BYTES = 20;

function segment(rowCount: number, fields: Partial<MergeCandidate> = {}): MergeCandidate {
  const plain = { reclaimableRows: 0, isOffLimits: false, isTruncated: false };
  return { rowCount, sizeBytes: rowCount * ROW_BYTES, ...plain, ...fields };
}

const alike = (count: number, rowCount: number) =>
  Array<MergeCandidate>(count).fill(segment(rowCount));

/** Carries out merges until the planner is content, and gives the rows that they wrote. */
function settle(
  segments: MergeCandidate[],
  plan: (all: MergeCandidate[]) => MergeRange | undefined,
) {
  let written = 0;
  for (let range = plan(segments); range; range = plan(segments)) {
    const inputs = segments.slice(range.from, range.to);
    const rows = inputs.reduce((sum, each) => sum + each.rowCount - each.reclaimableRows, 0);
    expect(rows).toBeLessThanOrEqual(MAX_SEGMENT_ROWS);
    segments.splice(range.from, inputs.length, ...(rows > 0 ? [segment(rows)] : []));
    written += rows;
  }
  return written;
}

test('merges six segments of a tier, and leaves a large neighbour alone', () => {
  expect(planMerge([segment(2_000_000), ...alike(5, 50_000)])).toBeUndefined();
  expect(planMerge([segment(2_000_000), ...alike(6, 50_000)])).toEqual({ from: 1, to: 7 });
});

test('merges fewer segments where no more would fit', () => {
  expect(planMerge(alike(3, 1_500_000))).toBeUndefined();
  expect(planMerge(alike(4, 1_500_000))).toEqual({ from: 0, to: 3 });
});

test('merges neither across a running merge nor across the last truncate', () => {
  const running = segment(10, { isOffLimits: true });
  expect(planMerge([...alike(5, 10), running, ...alike(5, 10)])).toBeUndefined();
  const segments = [segment(10, { isTruncated: true }), ...alike(5, 10)];
  expect(planMerge(segments)).toBeUndefined();
  expect(planForcedMerge(segments, 1)).toEqual({ from: 1, to: 6 });
});

test('rewrites a segment for its deletes once they are a quarter, or when asked', () => {
  const few = [segment(1000), segment(1000, { reclaimableRows: 249 })];
  expect(planMerge(few)).toBeUndefined();
  expect(planExpunge(few)).toEqual({ from: 1, to: 2 });
  expect(planMerge([segment(1000, { reclaimableRows: 250 })])).toEqual({ from: 0, to: 1 });
});

test('a forced merge takes the cheapest neighbours, and stops at the largest size', () => {
  const segments = [segment(900), segment(10), segment(20), segment(500)];
  expect(planForcedMerge(segments, 3)).toEqual({ from: 1, to: 3 });
  expect(planForcedMerge(segments, 4)).toBeUndefined();
  const large = alike(7, 2_000_000);
  settle(large, (all) => planForcedMerge(all, 1));
  expect(large).toHaveLength(4);
});

test('flushes of any sizes leave few segments, and rewrite a row only a few times', () => {
  const size = fc.double({ min: 0, max: 5.8, noNaN: true }).map((power) => Math.ceil(10 ** power));
  fc.assert(
    fc.property(fc.array(size, { minLength: 1, maxLength: 12 }), (pattern) => {
      const segments: MergeCandidate[] = [];
      let [flushed, rewritten] = [0, 0];
      for (let flush = 0; flush < 200; flush++) {
        const rows = pattern[flush % pattern.length];
        segments.push(segment(rows));
        flushed += rows;
        rewritten += settle(segments, planMerge);
        expect(segments.length).toBeLessThanOrEqual(40 + flushed / (MAX_SEGMENT_ROWS / 4));
      }
      // Below the floor, rewriting costs less than a flush does.
      expect(rewritten).toBeLessThanOrEqual(5 * flushed + 200 * 3000);
    }),
    { numRuns: 20 },
  );
});
