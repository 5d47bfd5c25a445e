import type { Disk, ReadableFile } from '../../log/index.js';
import { isSqlError, SqlError } from '../../values/index.js';

/** Whether an error says that a shard's file is damaged. From a worker, use `SqlError.fromData`. */
export function isCorruption(error: unknown): error is Error {
  return isSqlError(error, 'corruptData');
}

export function damagedFile(path: string, problem: string, cause?: unknown): SqlError {
  return new SqlError('corruptData', `The file ${path} is damaged: ${problem}`, { cause });
}

/** Only the message of an error survives the way from a worker, so that has to say it. */
export function isDamageIn(error: Error, path: string): boolean {
  return error.message.includes(` ${path} is damaged`);
}

/** A file that a commit point names is damaged if it is missing or unreadable, too. */
export function readingFile<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const code = error instanceof Error && 'code' in error ? error.code : undefined;
    if (code === 'ENOENT') throw damagedFile(path, 'it is missing', error);
    throw code === 'EIO' ? damagedFile(path, 'the disk cannot read it', error) : error;
  }
}

/** Opens such a file for the duration of a call. */
export function readFile<Result>(
  disk: Disk,
  path: string,
  read: (file: ReadableFile) => Result,
): Result {
  return readingFile(path, () => {
    const file = disk.openForReading(path);
    try {
      return read(file);
    } finally {
      file.close();
    }
  });
}
