import { MAX_SEGMENT_ROWS } from '../segment/segment.js';

/** A segment as the policy sees it. Segments are given oldest first. */
export interface MergeCandidate {
  readonly rowCount: number;
  readonly sizeBytes: number;
  /** The rows that a merge would certainly drop. */
  readonly reclaimableRows: number;
  /** As is a segment that is being merged. */
  readonly isOffLimits: boolean;
  /** Segments from before the last truncate merge only with each other. */
  readonly isTruncated: boolean;
}

/** The neighbours from `from` up to, not including, `to`. */
export interface MergeRange {
  readonly from: number;
  readonly to: number;
}

/** A merge multiplies the size of each input by this at least, which bounds the rewriting. */
const TIER_FACTOR = 6;
/** The same for a merge that stops only because its output is as large as a segment may be. */
const LAST_TIER_FACTOR = 2;
/** All smaller segments count as this size, and so form one tier. */
const FLOOR_BYTES = 256 * 1024;
const MAX_SEGMENT_BYTES = 2 ** 30;
const MAX_INPUTS = 32;
/** A segment with this share of reclaimable rows is worth rewriting for that alone. */
const RECLAIM_SHARE = 0.25;

/** A range, with the sizes that its inputs would have in the output. */
interface Window extends MergeRange {
  readonly bytes: number;
  readonly flooredBytes: number;
  readonly largestBytes: number;
  readonly isFull: boolean;
}

/**
 * The next merge of a tiered policy, cheapest first. Only neighbours merge, so segments stay in
 * the order of their sequence numbers, which for most tables is also the order of time.
 */
export function planMerge(segments: readonly MergeCandidate[]): MergeRange | undefined {
  return cheapest(segments, MAX_INPUTS, ({ from, to, flooredBytes, largestBytes, isFull }) => {
    const { reclaimableRows, rowCount } = segments[from]!;
    if (to - from === 1) return reclaimableRows >= rowCount * RECLAIM_SHARE;
    return flooredBytes >= largestBytes * (isFull ? LAST_TIER_FACTOR : TIER_FACTOR);
  });
}

/** The next segment to rewrite without its reclaimable rows. */
export function planExpunge(segments: readonly MergeCandidate[]): MergeRange | undefined {
  return cheapest(segments, 1, ({ from }) => segments[from]!.reclaimableRows > 0);
}

/** The next merge on the way to so many live segments, as far as their largest size allows. */
export function planForcedMerge(
  segments: readonly MergeCandidate[],
  maxSegments: number,
): MergeRange | undefined {
  const wanted = segments.filter((segment) => !segment.isTruncated).length - maxSegments + 1;
  const windows = [...windowsOf(segments, wanted)].filter(
    ({ from, to }) => to - from > 1 && !segments[from]!.isTruncated,
  );
  const longest = windows.reduce((most, { from, to }) => Math.max(most, to - from), 0);
  return best(windows.filter(({ from, to }) => to - from === longest)) ?? planExpunge(segments);
}

/** How many segments later merges would still make larger. */
export function countUnmerged(segments: readonly MergeCandidate[]): number {
  return segments.filter(
    ({ rowCount, sizeBytes }) =>
      rowCount * TIER_FACTOR < MAX_SEGMENT_ROWS && sizeBytes * TIER_FACTOR < MAX_SEGMENT_BYTES,
  ).length;
}

function cheapest(
  segments: readonly MergeCandidate[],
  maxInputs: number,
  isWorthwhile: (window: Window) => boolean,
): MergeRange | undefined {
  return best([...windowsOf(segments, maxInputs)].filter(isWorthwhile));
}

/** Prefers small inputs, and many of them. */
function best(windows: readonly Window[]): MergeRange | undefined {
  const cost = ({ bytes, from, to }: Window): number => bytes / (to - from) ** 2;
  let found = windows[0];
  for (const window of windows) if (cost(window) < cost(found!)) found = window;
  return found && { from: found.from, to: found.to };
}

function* windowsOf(segments: readonly MergeCandidate[], maxInputs: number): Iterable<Window> {
  for (let from = 0; from < segments.length; from++) {
    let [rows, bytes, flooredBytes, largestBytes] = [0, 0, 0, 0];
    const fits = (segment: MergeCandidate): boolean =>
      rows + keptRows(segment) <= MAX_SEGMENT_ROWS &&
      bytes + keptBytes(segment) <= MAX_SEGMENT_BYTES;
    for (let to = from + 1; to <= Math.min(segments.length, from + maxInputs); to++) {
      const segment = segments[to - 1]!;
      if (segment.isOffLimits || segment.isTruncated !== segments[from]!.isTruncated) break;
      if (to > from + 1 && !fits(segment)) break;
      const floored = Math.max(keptBytes(segment), FLOOR_BYTES);
      rows += keptRows(segment);
      bytes += keptBytes(segment);
      flooredBytes += floored;
      largestBytes = Math.max(largestBytes, floored);
      const next = segments[to];
      yield {
        from,
        to,
        bytes,
        flooredBytes,
        largestBytes,
        isFull: next !== undefined && !fits(next),
      };
    }
  }
}

function keptRows({ rowCount, reclaimableRows }: MergeCandidate): number {
  return rowCount - reclaimableRows;
}

function keptBytes(segment: MergeCandidate): number {
  return (segment.sizeBytes * keptRows(segment)) / segment.rowCount;
}
