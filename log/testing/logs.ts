import { silentLogger } from '../../values/index.js';
import type { Disk } from '../disk/disk.js';
import { pathOfFile } from '../format/file-header.js';
import type { Log } from '../group-log.js';
import { type LogOptions, openLog } from '../open-log.js';

export const DIRECTORY = '/data/log';
export const pathOf = (file: number) => pathOfFile(DIRECTORY, file);

/** Unless a test expects it, a fatal error surfaces as an unhandled one, which fails the run. */
export function open(disk: Disk, options: Partial<LogOptions> = {}): Promise<Log> {
  const onFatal = (error: Error) => {
    throw error;
  };
  return openLog({ disk, directory: DIRECTORY, logger: silentLogger, onFatal, ...options });
}

export function entry(index: number, length = 10, term = 1) {
  return { index, term, type: 0, data: new Uint8Array(length).fill((index % 255) + 1) };
}

/** Appends entries to a group, each in a write of its own. */
export async function fill(log: Log, id: number, count: number, length = 10): Promise<void> {
  const group = log.group(id);
  for (let done = 0; done < count; done++) {
    group.append([entry(group.lastIndex + 1, length)]);
    await log.sync();
  }
}
