import type { Disk, ReadableFile } from '../../log/index.js';
import type { BlockCache } from '../segment/block-cache.js';
import { openSegment } from '../segment/segment-reader.js';
import type { SegmentReader } from '../segment/segment.js';
import { readingFile } from './corruption.js';
import { RecentMap } from './recent-map.js';

export const DEFAULT_MAX_OPEN_FILES = 128;
const MAX_READERS = 4096;

/**
 * One thread's segment readers. They keep their footers, but a file is open only from a read until
 * the thread next waits: an idle worker must not keep the space of a removed segment allocated.
 */
export class SegmentReaders {
  readonly #disk: Disk;
  readonly #cache: BlockCache;
  readonly #maxOpenFiles: number;
  readonly #readers = new RecentMap<SegmentReader>(MAX_READERS, (reader) => reader.close());
  readonly #openFiles = new Map<string, ReadableFile>();

  constructor(disk: Disk, cache: BlockCache, maxOpenFiles = DEFAULT_MAX_OPEN_FILES) {
    this.#disk = disk;
    this.#cache = cache;
    this.#maxOpenFiles = maxOpenFiles;
  }

  get(path: string): SegmentReader {
    return (
      this.#readers.get(path) ??
      this.#readers.set(path, openSegment(this.#fileOnDemand(path), path, this.#cache))
    );
  }

  /** Frees the cache of a segment that is gone. */
  forget(path: string): void {
    this.#readers.delete(path);
  }

  close(): void {
    this.#readers.clear();
    this.#closeFiles();
  }

  #fileOnDemand(path: string): ReadableFile {
    return {
      size: () => readingFile(path, () => this.#open(path).size()),
      read: (position, length) => readingFile(path, () => this.#open(path).read(position, length)),
      close: () => undefined,
    };
  }

  #open(path: string): ReadableFile {
    let file = this.#openFiles.get(path);
    if (file) return file;
    if (this.#openFiles.size === 0) queueMicrotask(() => this.#closeFiles());
    else if (this.#openFiles.size >= this.#maxOpenFiles) this.#closeFiles();
    file = this.#disk.openForReading(path);
    this.#openFiles.set(path, file);
    return file;
  }

  #closeFiles(): void {
    for (const file of this.#openFiles.values()) file.close();
    this.#openFiles.clear();
  }
}
