import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { Disk, WritableFile } from '../../../log/index.js';
import { type Batch, decodeBatch, encodeBatch, SqlError } from '../../../values/index.js';

/** Where one thread puts what does not fit in memory. The node empties it when it starts. */
export class SpillSpace {
  readonly #disk: Disk;
  readonly #directory: string;
  #next = 0;

  constructor(disk: Disk, directory: string) {
    this.#disk = disk;
    this.#directory = directory;
  }

  file(): SpillFile {
    return new SpillFile(this.#disk, this.#directory, String(this.#next++));
  }
}

/**
 * Encoded batches, back to back. It never outlives its query, so their sizes and checksums stay
 * in memory and nothing is synced.
 */
export class SpillFile {
  readonly #disk: Disk;
  readonly #directory: string;
  readonly #path: string;
  readonly #records: { position: number; size: number; checksum: number }[] = [];
  #file: WritableFile | undefined;
  #size = 0;

  constructor(disk: Disk, directory: string, name: string) {
    this.#disk = disk;
    this.#directory = directory;
    this.#path = join(directory, name);
  }

  async append(batch: Batch): Promise<void> {
    const bytes = encodeBatch(batch);
    try {
      this.#file ??= await this.#create();
      await this.#file.write(this.#size, [bytes]);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
      throw new SqlError('diskFull', `The query has no room to spill in ${this.#directory}`);
    }
    this.#records.push({ position: this.#size, size: bytes.length, checksum: crc32(bytes) });
    this.#size += bytes.length;
  }

  *batches(first = 0): Generator<Batch, undefined> {
    if (this.#records.length === 0) return;
    const file = this.#disk.openForReading(this.#path);
    try {
      for (const { position, size, checksum } of this.#records.slice(first)) {
        const bytes = file.read(position, size);
        if (crc32(bytes) !== checksum) throw new Error(`The spill file ${this.#path} is damaged`);
        yield decodeBatch(bytes);
      }
    } finally {
      file.close();
    }
  }

  async remove(): Promise<void> {
    const file = this.#file;
    if (!file) return;
    this.#file = undefined;
    await file.close();
    await this.#disk.remove(this.#path);
  }

  async #create(): Promise<WritableFile> {
    await this.#disk.makeDirectory(this.#directory);
    return this.#disk.create(this.#path);
  }
}
