import type { Logger } from '../values/index.js';
import type { Disk } from './disk/disk.js';
import {
  decodeFileHeader,
  FILE_HEADER_BYTES,
  fileNumbers,
  FIRST_FILE,
  pathOfFile,
} from './format/file-header.js';
import { FileScanner } from './format/file-scanner.js';
import { MARK_BYTES } from './format/frame.js';
import type { Location } from './format/location.js';
import { LogDamageError } from './format/log-error.js';
import { GroupTable } from './group-table.js';
import { LogFiles } from './log-files.js';
import { TailFile } from './tail-file.js';

const REWRITE_CHUNK_BYTES = 1024 * 1024;
const MISSING = 'the file is missing';

export interface RecoveredLog {
  readonly files: LogFiles;
  readonly table: GroupTable;
  readonly tail: TailFile;
}

/** Reads a log, or starts one. It changes no file before all of them have proved sound. */
export async function recover(
  disk: Disk,
  directory: string,
  newSalt: number,
  logger: Logger,
): Promise<RecoveredLog> {
  await disk.makeDirectory(directory);
  const numbers = fileNumbers(await disk.list(directory));
  if (numbers.length === 0) {
    const files = new LogFiles(disk, directory, newSalt, FIRST_FILE);
    const tail = await TailFile.create(files, FIRST_FILE, (step) => step());
    return { files, table: new GroupTable(), tail };
  }
  const files = new LogFiles(disk, directory, checkHeaders(disk, directory, numbers), numbers[0]!);
  try {
    const replay = new Replay(files, numbers.at(-1)!, logger);
    const end = replay.run();
    // The process before may have died with changes that are visible, but not yet durable.
    await disk.syncDirectory(directory);
    if (replay.lastFrame) await rewrite(files, replay.lastFrame);
    return { files, table: replay.table, tail: await cutTail(files, end) };
  } catch (error) {
    files.close();
    throw error;
  }
}

/** Returns the salt that the files share. */
function checkHeaders(disk: Disk, directory: string, numbers: readonly number[]): number {
  const salts = numbers.map((file) => {
    const path = pathOfFile(directory, file);
    const reader = disk.openForReading(path);
    try {
      return decodeFileHeader(reader.read(0, FILE_HEADER_BYTES), file, path);
    } finally {
      reader.close();
    }
  });
  for (const [position, file] of numbers.entries()) {
    const expected = numbers[0]! + position;
    const path = pathOfFile(directory, expected);
    if (file !== expected) throw new LogDamageError(path, 0, MISSING);
    if (salts[position] !== salts[0]) throw new LogDamageError(path, 0, 'it is from another log');
  }
  return salts[0]!;
}

interface Extent extends Location {
  readonly end: number;
}

/** Verifies every record, and adds them up. */
class Replay {
  readonly table = new GroupTable();
  lastFrame: Extent | undefined;
  readonly #files: LogFiles;
  readonly #newest: number;
  readonly #logger: Logger;
  #oldestNeeded = FIRST_FILE;

  constructor(files: LogFiles, newest: number, logger: Logger) {
    this.#files = files;
    this.#newest = newest;
    this.#logger = logger;
  }

  /** Returns where the last whole frame ends. */
  run(): Location {
    for (let file = this.#files.oldest; file <= this.#newest; file++) {
      const offset = this.#replayFile(file);
      if (offset === undefined) continue;
      if (this.#oldestNeeded < this.#files.oldest) throw this.#missing(this.#files.oldest - 1);
      return { file, offset };
    }
    throw this.#missing(this.#newest + 1);
  }

  /** Returns the offset at which the log ends, or undefined if it goes on in the next file. */
  #replayFile(file: number): number | undefined {
    const scanner = new FileScanner(this.#files.reader(file), file, this.#files.salt);
    for (let offset = FILE_HEADER_BYTES; ;) {
      const frame = scanner.frameAt(offset);
      if (!frame.valid) {
        this.#checkTail(scanner, { file, offset }, frame.badOffset);
        return offset;
      }
      this.lastFrame = { file, offset, end: frame.end };
      for (const placed of frame.records) {
        const { kind, index } = placed.record;
        if (kind === 'end') return undefined;
        if (kind === 'reclaim') this.#oldestNeeded = index;
        this.table.apply(placed);
      }
      offset = frame.end;
    }
  }

  /** Only the last write can be torn, so any sign of a later one means damage. */
  #checkTail(scanner: FileScanner, { file, offset }: Location, badOffset: number): void {
    const path = this.#files.path(file);
    if (this.#isWrittenAfter(file) || scanner.hasMarkFrom(offset + MARK_BYTES)) {
      throw new LogDamageError(path, badOffset, 'data that was synced is wrong or missing');
    }
    if (!scanner.endsCleanlyAt(offset)) {
      this.#logger.warn({ path, offset }, 'Cutting off the last write to the log, which is torn');
    }
  }

  /** A rotation that was cut short leaves one more file, with nothing but its header. */
  #isWrittenAfter(file: number): boolean {
    if (file === this.#newest) return false;
    return file + 1 < this.#newest || this.#files.reader(file + 1).size() > FILE_HEADER_BYTES;
  }

  #missing(file: number): LogDamageError {
    return new LogDamageError(this.#files.path(file), 0, MISSING);
  }
}

/**
 * Makes the last frame durable. A sync alone would not: after a failed fsync, Linux goes on
 * serving pages that it will never write.
 */
async function rewrite(files: LogFiles, { file, offset, end }: Extent): Promise<void> {
  const handle = await files.disk.open(files.path(file));
  try {
    for (let at = offset; at < end; at += REWRITE_CHUNK_BYTES) {
      const length = Math.min(REWRITE_CHUNK_BYTES, end - at);
      await handle.write(at, [files.reader(file).read(at, length)]);
    }
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** The cut is durable before the next write, so that no tear can mix the two. */
async function cutTail(files: LogFiles, end: Location): Promise<TailFile> {
  // An empty file after the tail will be replaced, and a reader would keep seeing the old one.
  files.close();
  const handle = await files.disk.open(files.path(end.file));
  const tail = new TailFile(handle, files.salt, end);
  try {
    await handle.truncate(end.offset);
    await tail.markDurably();
    return tail;
  } catch (error) {
    await tail.close();
    throw error;
  }
}
