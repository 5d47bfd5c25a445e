import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeEnded, encodeEnded } from '../commit/ended-file.js';
import type { SegmentRecord } from '../commit/generated/commit-point.js';
import { endedBits, EndedRows, type EndedView, forEachBit, hadEnded } from './ended-rows.js';

const ROW_COUNT = 1500;
const ALL_ROWS = [...Array<never>(ROW_COUNT).keys()];

function rowsOf(view: EndedView): number[] {
  const rows: number[] = [];
  forEachBit(endedBits(view, ROW_COUNT), (row) => rows.push(row));
  return rows;
}

test('a view shows its own moment however many rows end later, in memory and in a file', () => {
  const moments = fc.array(fc.nat(ROW_COUNT), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(fc.shuffledSubarray(ALL_ROWS), moments, (order, viewedAt) => {
      const ended = new EndedRows();
      const views = [ended.view()];
      order.forEach((row, at) => {
        ended.add(row, 0);
        if (viewedAt.includes(at) || at === 5) views.push(structuredClone(ended.view()));
      });
      for (const view of views) {
        const expected = order.slice(0, view.count).sort((left, right) => left - right);
        expect(rowsOf(view)).toEqual(expected);
        expect(ALL_ROWS.filter((row) => hadEnded(view, row))).toEqual(expected);
        const record = { rowCount: ROW_COUNT, endedCount: view.count } as SegmentRecord;
        const stored = decodeEnded(encodeEnded(view, ROW_COUNT), record, 'file');
        expect(rowsOf(stored.view())).toEqual(expected);
      }
    }),
    { numRuns: 30 },
  );
});
