import { ENTRY_OVERHEAD_BYTES } from './entry-cache.js';
import type { EntryIndex } from './entry-index.js';
import type { GroupContents } from './group-table.js';

/** The shares of one file that may be spent on carrying entries: by one group, and by all. */
const GROUP_CARRY_SHARE = 1 / 16;
const TOTAL_CARRY_SHARE = 1 / 4;
/** Entries in a younger file are likely to be trimmed soon anyway. */
export const MIN_CARRY_AGE_FILES = 2;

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
  const small: typeof oldestFirst = [];
  let budget = limits.fileBytes * TOTAL_CARRY_SHARE;
  let oldestNeeded = newestFile;
  for (const group of oldestFirst) {
    const cost = group.entries.sizeBytes + group.entries.count * ENTRY_OVERHEAD_BYTES;
    const affordable = cost <= Math.min(budget, limits.fileBytes * GROUP_CARRY_SHARE);
    if (affordable && newestFile - group.file >= MIN_CARRY_AGE_FILES) {
      small.push(group);
      budget -= cost;
    } else {
      oldestNeeded = Math.min(oldestNeeded, group.file);
    }
  }
  const carried = small
    .filter(({ file, entries }) => file < oldestNeeded || isOverdue(entries, newestFile, limits))
    .map(({ id }) => id);
  return { carried, oldestNeeded };
}
