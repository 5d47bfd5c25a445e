import type { Lookup } from '../index/column-index.js';
import { RowBits } from '../index/row-bits.js';
import type { Condition, ScanCounters } from '../scan-request.js';
import type { BlockLayout } from './block-layout.js';
import { blockTest } from './block-skipping.js';
import type { BlockCandidates, SegmentReader } from './segment.js';

// Costs, in units of scanning and filtering one row.
const COST_OF_LOOKUP = 2000;
const COST_PER_DECODED_VALUE = 2;
/** Marking a row, listing it, and filtering it out of sequence. */
const COST_PER_FOUND_ROW = 12;

function costOf(lookups: readonly Lookup[]): number {
  return lookups.reduce(
    (sum, { decodedValues, estimatedRows }) =>
      sum + decodedValues * COST_PER_DECODED_VALUE + estimatedRows * COST_PER_FOUND_ROW,
    COST_OF_LOOKUP,
  );
}

/**
 * Skips blocks by their statistics, which is nearly free. Then it takes indexes, cheapest first, for
 * as long as one costs less than looking at the rows that are left.
 */
export function findCandidates(
  segment: SegmentReader,
  layout: BlockLayout,
  prepareLookups: (condition: Condition) => readonly Lookup[] | undefined,
  conditions: readonly Condition[],
  counters: ScanCounters,
): BlockCandidates[] {
  let candidates = new Array<BlockCandidates>(layout.blockCount).fill('all');
  for (const condition of conditions) {
    const mayMatch = blockTest(condition);
    for (let block = 0; block < layout.blockCount; block++) {
      const statistics = segment.blockStatistics(block, condition.column);
      if (!mayMatch(statistics, layout.rowsIn(block))) candidates[block] = 'none';
    }
  }
  if (scanCost(candidates, layout) <= COST_OF_LOOKUP) return candidates;
  const plans = conditions
    .map(prepareLookups)
    .filter((lookups) => lookups !== undefined)
    .sort((left, right) => costOf(left) - costOf(right));
  for (const lookups of plans) {
    if (costOf(lookups) >= scanCost(candidates, layout)) break;
    counters.indexLookups++;
    candidates = narrow(candidates, lookups, layout);
  }
  return candidates;
}

/** A block with any candidate has its columns fetched, which costs about as much as 1/8 of a scan. */
function scanCost(candidates: readonly BlockCandidates[], layout: BlockLayout): number {
  return candidates.reduce<number>((sum, rows, block) => {
    if (rows === 'none') return sum;
    return sum + (rows === 'all' ? layout.rowsIn(block) : layout.rowsIn(block) / 8 + rows.length);
  }, 0);
}

function narrow(
  candidates: readonly BlockCandidates[],
  lookups: readonly Lookup[],
  layout: BlockLayout,
): BlockCandidates[] {
  const found = new RowBits(layout.rowCount);
  for (const lookup of lookups) lookup.run(found);
  return candidates.map((before, block) => {
    if (before === 'none') return before;
    const start = layout.start(block);
    const rows =
      before === 'all'
        ? found.list(start, start + layout.rowsIn(block))
        : before.filter((row) => found.has(start + row));
    return rows.length > 0 ? rows : 'none';
  });
}
