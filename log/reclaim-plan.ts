import { ENTRY_OVERHEAD_BYTES } from './entry-cache.js';
import type { EntryIndex } from './entry-index.js';
import type { GroupContents } from './group-table.js';

/** The shares of one file that may be spent on carrying entries: by one group, and by all. */
const GROUP_CARRY_SHARE = 1 / 16;
const TOTAL_CARRY_SHARE = 1 / 4;
/** Entries in a younger file are likely to be trimmed soon anyway. */
export const MIN_CARRY_AGE_FILES = 2;
/** A group whose entries are this many times older than the log wants has been unable to trim. */
const STUCK_AGE_FACTOR = 4;
/** Carrying runs on the main thread, so even a stuck group may fill only this many files. */
const MAX_STUCK_FILES = 2;

export interface ReclaimLimits {
  readonly fileBytes: number;
  readonly retainedFiles: number;
}

export interface ReclaimPlan {
  /** The groups whose entries are to be written again at the end of the log. */
  readonly carried: number[];
  /** After that, no group has an entry in a file before this one. */
  readonly oldestNeeded: number;
}

/** Whether a group holds on to a file that the log no longer wants to keep. */
export function isOverdue(entries: EntryIndex, newestFile: number, limits: ReclaimLimits): boolean {
  return newestFile - entries.firstFile >= limits.retainedFiles;
}

/** Carries a small group forward if that frees a file, or spares it being asked to trim. */
export function planReclaim(
  groups: ReadonlyMap<number, GroupContents>,
  newestFile: number,
  limits: ReclaimLimits,
): ReclaimPlan {
  const oldestFirst = [...groups]
    .map(([id, { entries }]) => ({ id, entries, file: entries.firstFile }))
    .filter(({ file }) => file < newestFile)
    .sort((a, b) => a.file - b.file);
  const stuck = isOldestStuck(oldestFirst, newestFile, limits) ? oldestFirst.splice(0, 1) : [];
  const small: typeof oldestFirst = [];
  let budget = limits.fileBytes * TOTAL_CARRY_SHARE;
  let oldestNeeded = newestFile;
  for (const group of oldestFirst) {
    const cost = carryCost(group.entries);
    const affordable = cost <= Math.min(budget, limits.fileBytes * GROUP_CARRY_SHARE);
    if (affordable && newestFile - group.file >= MIN_CARRY_AGE_FILES) {
      small.push(group);
      budget -= cost;
    } else {
      oldestNeeded = Math.min(oldestNeeded, group.file);
    }
  }
  const carried = [...stuck, ...small]
    .filter(({ file, entries }) => file < oldestNeeded || isOverdue(entries, newestFile, limits))
    .map(({ id }) => id);
  return { carried, oldestNeeded };
}

/**
 * A group without a majority, or with a damaged state, cannot trim, and would keep every later file
 * alive. It is carried only while the files are mostly garbage, so that carrying always gains room.
 */
function isOldestStuck(
  oldestFirst: readonly { readonly entries: EntryIndex }[],
  newestFile: number,
  { fileBytes, retainedFiles }: ReclaimLimits,
): boolean {
  const oldest = oldestFirst[0]?.entries;
  if (oldest === undefined || carryCost(oldest) > MAX_STUCK_FILES * fileBytes) return false;
  const ageFiles = newestFile - oldest.firstFile;
  if (ageFiles < STUCK_AGE_FACTOR * retainedFiles) return false;
  const liveBytes = oldestFirst.reduce((sum, { entries }) => sum + carryCost(entries), 0);
  return 2 * liveBytes <= ageFiles * fileBytes;
}

function carryCost(entries: EntryIndex): number {
  return entries.sizeBytes + entries.count * ENTRY_OVERHEAD_BYTES;
}
