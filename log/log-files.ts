import type { Disk, ReadableFile } from './disk/disk.js';
import type { EntryLocation } from './entry-index.js';
import { pathOfFile } from './format/file-header.js';
import { placeStamp } from './format/location.js';
import { LogDamageError } from './format/log-error.js';
import { asBuffer, decodeRecord, type LogRecord, recordBytes } from './format/record.js';

/** Entries at most this far apart are fetched by one read. */
const MAX_GAP_BYTES = 512;

/** The files of one log: reading entries from them, and removing them. */
export class LogFiles {
  readonly #readers = new Map<number, ReadableFile>();
  #oldest: number;

  constructor(
    readonly disk: Disk,
    readonly directory: string,
    readonly salt: number,
    oldest: number,
  ) {
    this.#oldest = oldest;
  }

  get oldest(): number {
    return this.#oldest;
  }

  path(file: number): string {
    return pathOfFile(this.directory, file);
  }

  reader(file: number): ReadableFile {
    let reader = this.#readers.get(file);
    if (!reader) this.#readers.set(file, (reader = this.disk.openForReading(this.path(file))));
    return reader;
  }

  /** Reads and verifies the records at these rising locations. */
  read(locations: readonly EntryLocation[]): LogRecord[] {
    return adjacentRuns(locations).flatMap((run) => {
      const { file, offset: start } = run[0]!;
      const bytes = asBuffer(this.reader(file).read(start, endOf(run.at(-1)!) - start));
      return run.map((location) => {
        const { offset } = location;
        const record = decodeRecord(bytes, offset - start, placeStamp(this.salt, location));
        if (!record) throw new LogDamageError(this.path(file), offset, 'a checksum is wrong');
        return record;
      });
    });
  }

  /** Each removal is durable before the next, so that no crash leaves a gap in the numbers. */
  async removeBefore(file: number): Promise<void> {
    for (; this.#oldest < file; this.#oldest++) {
      // The last close frees the blocks, and would do so on this thread if it came second.
      this.#readers.get(this.#oldest)?.close();
      this.#readers.delete(this.#oldest);
      await this.disk.remove(this.path(this.#oldest));
      await this.disk.syncDirectory(this.directory);
    }
  }

  close(): void {
    for (const reader of this.#readers.values()) reader.close();
    this.#readers.clear();
  }
}

function endOf({ offset, dataBytes }: EntryLocation): number {
  return offset + recordBytes(dataBytes);
}

function adjacentRuns(locations: readonly EntryLocation[]): EntryLocation[][] {
  const runs: EntryLocation[][] = [];
  let previous: EntryLocation | undefined;
  for (const location of locations) {
    if (previous?.file === location.file && location.offset - endOf(previous) <= MAX_GAP_BYTES) {
      runs.at(-1)!.push(location);
    } else {
      runs.push([location]);
    }
    previous = location;
  }
  return runs;
}
