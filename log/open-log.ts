import { assert, type Logger } from '../values/index.js';
import type { Disk } from './disk/disk.js';
import type { Log } from './group-log.js';
import { MIN_CARRY_AGE_FILES } from './reclaim-plan.js';
import { recover } from './recovery.js';
import { SharedLog } from './shared-log.js';

const MEBIBYTE = 1024 * 1024;

export interface LogOptions {
  readonly disk: Disk;
  /** Holds the log and nothing else. It is created if it is missing. */
  readonly directory: string;
  readonly logger: Logger;
  /** Called once, when an fsync, write or read fails or finds damage. It must end the process. */
  readonly onFatal: (error: Error) => void;
  /** Salts a new log's checksums, so that nobody can craft an entry that passes for a mark. */
  readonly random?: () => number;
  /** The size at which the next file is begun. The default is 32 MiB. */
  readonly fileBytes?: number;
  /** Groups with entries before this many newest files are asked to trim. The default is 8. */
  readonly retainedFiles?: number;
  /** The memory for recent entries. The default is 32 MiB. */
  readonly cacheBytes?: number;
}

/** Opens a node's log. Rejects with a `LogDamageError` or `LogVersionError` if it is unusable. */
export async function openLog(options: LogOptions): Promise<Log> {
  const { disk, directory, logger, onFatal, random } = options;
  const { fileBytes = 32 * MEBIBYTE, retainedFiles = 8, cacheBytes = 32 * MEBIBYTE } = options;
  assert(fileBytes >= 64 && fileBytes <= 1024 * MEBIBYTE, 'fileBytes is from 64 bytes to 1 GiB');
  assert(retainedFiles >= MIN_CARRY_AGE_FILES, 'the log retains at least two files');
  const salt = Math.floor((random?.() ?? 0) * 2 ** 32);
  const recovered = await recover(disk, directory, salt, logger);
  return new SharedLog(recovered, { logger, onFatal, fileBytes, retainedFiles, cacheBytes });
}
