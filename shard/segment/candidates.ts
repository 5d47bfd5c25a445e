import type { RowList } from '../../values/index.js';
import type { Lookup } from '../index/column-index.js';
import type { Condition, ScanCounters } from '../scan-request.js';
import type { BlockLayout } from './block-layout.js';
import { blockTest } from './block-skipping.js';
import type { BlockCandidates, SegmentReader } from './segment.js';

// Costs, in units of scanning and filtering one row.
const COST_OF_LOOKUP = 2000;
const COST_PER_DECODED_VALUE = 2;
/** Marking a row, listing it, and filtering it out of sequence. */
const COST_PER_FOUND_ROW = 10;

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
  const found = new Array<number[] | undefined>(layout.blockCount).fill(undefined);
  const visit = (row: number): void => {
    const block = layout.blockOf(row);
    if (candidates[block] !== 'none') (found[block] ??= []).push(row - layout.start(block));
  };
  for (const lookup of lookups) lookup.run(visit);
  return candidates.map((before, block) => {
    const rows = found[block];
    if (before === 'none' || !rows) return 'none';
    const kept = keepCommon(new Uint32Array(rows).sort(), before);
    return kept.length > 0 ? kept : 'none';
  });
}

/** The rows that are also among the others, each once. Both ascend. */
function keepCommon(rows: RowList, others: RowList | 'all'): RowList {
  let count = 0;
  for (let index = 0, other = 0; index < rows.length; index++) {
    const row = rows[index]!;
    if (count > 0 && rows[count - 1] === row) continue;
    if (others !== 'all') {
      while (other < others.length && others[other]! < row) other++;
      if (others[other] !== row) continue;
    }
    rows[count++] = row;
  }
  return count === rows.length ? rows : rows.slice(0, count);
}
