import type { Disk, WritableFile } from '../../log/index.js';

const skip = (): Promise<void> => Promise.resolve();

const DISCARDING_FILE: WritableFile = { write: skip, truncate: skip, sync: skip, close: skip };

/** Reads from the disk, and drops every change. */
export function dryRunDisk(disk: Disk): Disk {
  return {
    openForReading: (path) => disk.openForReading(path),
    list: (directory) => disk.list(directory),
    create: () => Promise.resolve(DISCARDING_FILE),
    open: () => Promise.resolve(DISCARDING_FILE),
    makeDirectory: skip,
    rename: skip,
    remove: skip,
    syncDirectory: skip,
  };
}
