import { crc32 } from 'node:zlib';
import type { WritableFile } from '../../../log/index.js';
import { COMPRESSORS } from './compression.js';
import type { Compression, Extent, Footer, PageTable } from './generated/footer.js';
import { encodeTrailer } from './trailer.js';

const WRITE_BYTES = 2 ** 20;
const MIN_COMPRESSED_PAGE_BYTES = 128;

/** Cuts extents into pages, compresses and checksums each, and appends them to a file. */
export class PageWriter {
  readonly #file: WritableFile;
  readonly #compression: Compression;
  readonly #storedSizes: number[] = [];
  readonly #checksums: number[] = [];
  #pending: Uint8Array[] = [];
  #writtenBytes = 0;
  #sizeBytes = 0;

  constructor(file: WritableFile, compression: Compression) {
    this.#file = file;
    this.#compression = compression;
  }

  get table(): PageTable {
    return {
      pageBytes: COMPRESSORS[this.#compression].pageBytes,
      compression: this.#compression,
      storedSizes: this.#storedSizes.slice(),
      checksums: this.#checksums.slice(),
    };
  }

  /** The bytes must not change afterwards. */
  add(bytes: Uint8Array): Extent {
    const compressor = COMPRESSORS[this.#compression];
    const firstPage = this.#storedSizes.length;
    for (let start = 0; start < bytes.length; start += compressor.pageBytes) {
      let page = bytes.subarray(start, start + compressor.pageBytes);
      if (page.length >= MIN_COMPRESSED_PAGE_BYTES) {
        const compressed = compressor.compress(page);
        if (compressed.length < page.length * compressor.worthwhileShare) page = compressed;
      }
      this.#storedSizes.push(page.length);
      this.#checksums.push(crc32(page));
      this.#queue(page);
    }
    return { firstPage, length: bytes.length };
  }

  async flushIfFull(): Promise<void> {
    if (this.#sizeBytes - this.#writtenBytes >= WRITE_BYTES) await this.flush();
  }

  async flush(): Promise<void> {
    if (this.#pending.length > 0) await this.#file.write(this.#writtenBytes, this.#pending);
    this.#pending = [];
    this.#writtenBytes = this.#sizeBytes;
  }

  /** Ends and syncs the file, and gives its size. */
  async finish(footer: Omit<Footer, 'pages'>): Promise<number> {
    this.#queue(encodeTrailer({ ...footer, pages: this.table }));
    await this.flush();
    await this.#file.sync();
    return this.#sizeBytes;
  }

  #queue(bytes: Uint8Array): void {
    this.#pending.push(bytes);
    this.#sizeBytes += bytes.length;
  }
}
