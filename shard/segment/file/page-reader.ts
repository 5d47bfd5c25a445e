import { crc32 } from 'node:zlib';
import type { ReadableFile } from '../../../log/index.js';
import { type BlockCache, CacheSlot } from '../block-cache.js';
import { Cursor, type Window, windowOf } from '../encoding/cursor.js';
import { COMPRESSORS } from './compression.js';
import type { Extent, PageTable } from './generated/footer.js';
import { damaged } from './trailer.js';

const VERIFY_PAGES_AT_ONCE = 64;

/** The only way to a segment's bytes: it returns none that it has not checked. */
export class PageReader {
  readonly cache: BlockCache;
  readonly #file: ReadableFile;
  readonly #name: string;
  readonly #table: PageTable;
  readonly #offsets: Float64Array;
  readonly #pageSlots: (CacheSlot<Window> | undefined)[];
  readonly #slots: CacheSlot<unknown>[] = [];

  constructor(file: ReadableFile, name: string, table: PageTable, cache: BlockCache) {
    this.cache = cache;
    this.#file = file;
    this.#name = name;
    this.#table = table;
    this.#pageSlots = new Array<undefined>(table.storedSizes.length).fill(undefined);
    this.#offsets = new Float64Array(table.storedSizes.length + 1);
    table.storedSizes.forEach((size, page) => {
      this.#offsets[page + 1] = this.#offsets[page]! + size;
    });
  }

  /** A slot in the cache that `release` empties. */
  newSlot<Content>(): CacheSlot<Content> {
    const slot = new CacheSlot<Content>();
    this.#slots.push(slot);
    return slot;
  }

  /** Something made from the file's bytes, which is made again if the cache has dropped it. */
  cached<Content>(load: () => Content, bytesOf: (content: Content) => number): () => Content {
    const slot = this.newSlot<Content>();
    return () => {
      const known = this.cache.get(slot);
      if (known !== undefined) return known;
      const content = load();
      return this.cache.put(slot, content, bytesOf(content));
    };
  }

  release(): void {
    for (const slot of this.#slots) this.cache.drop(slot);
  }

  /** All of an extent, in one read and past the cache. */
  read(extent: Extent): Uint8Array {
    return this.#readPages(extent, 0, Math.ceil(extent.length / this.#table.pageBytes));
  }

  /** Reads the pages that it touches, through the cache. */
  cursor(extent: Extent, position = 0): Cursor {
    return new Cursor((from, to) => this.window(extent, from, to), position);
  }

  verify(): void {
    const pageCount = this.#table.storedSizes.length;
    for (let first = 0; first < pageCount; first += VERIFY_PAGES_AT_ONCE) {
      this.#readStored(first, Math.min(pageCount, first + VERIFY_PAGES_AT_ONCE));
    }
  }

  /** At least the bytes `from` up to `to` of an extent, through the cache. */
  window(extent: Extent, from: number, to: number): Window {
    const { pageBytes } = this.#table;
    const first = Math.floor(from / pageBytes);
    const end = Math.ceil(to / pageBytes);
    if (end === first + 1) return this.#page(extent, first);
    const bytes = Buffer.allocUnsafe(to - from);
    for (let index = first; index < end; index++) {
      const { view, ...page } = this.#page(extent, index);
      const start = Math.max(from, page.start);
      const size = Math.min(to, page.end) - start;
      bytes.set(
        new Uint8Array(view.buffer, view.byteOffset + start - page.start, size),
        start - from,
      );
    }
    return windowOf(bytes, from);
  }

  #page(extent: Extent, index: number): Window {
    const slot = (this.#pageSlots[extent.firstPage + index] ??= this.newSlot());
    const known = this.cache.get(slot);
    if (known) return known;
    const bytes = this.#readPages(extent, index, index + 1);
    const window = windowOf(bytes, index * this.#table.pageBytes);
    return this.cache.put(slot, window, bytes.buffer.byteLength);
  }

  /** Pages of an extent, counted from its first, decompressed and joined. */
  #readPages(extent: Extent, first: number, end: number): Uint8Array {
    const { pageBytes, storedSizes, compression } = this.#table;
    const compressor = COMPRESSORS[compression];
    const stored = this.#readStored(extent.firstPage + first, extent.firstPage + end);
    const length = Math.min(extent.length, end * pageBytes) - first * pageBytes;
    if (stored.length === length) return stored;
    if (end === first + 1) return compressor.decompress(stored);
    const bytes = Buffer.allocUnsafeSlow(length);
    for (let page = extent.firstPage + first, from = 0, to = 0; to < length; to += pageBytes) {
      const part = stored.subarray(from, (from += storedSizes[page++]!));
      const isCompressed = part.length < Math.min(pageBytes, length - to);
      bytes.set(isCompressed ? compressor.decompress(part) : part, to);
    }
    return bytes;
  }

  #readStored(firstPage: number, endPage: number): Uint8Array {
    const offsets = this.#offsets;
    const start = offsets[firstPage]!;
    const bytes = this.#file.read(start, offsets[endPage]! - start);
    for (let page = firstPage; page < endPage; page++) {
      const part = bytes.subarray(offsets[page]! - start, offsets[page + 1]! - start);
      if (crc32(part) !== this.#table.checksums[page]) {
        throw damaged(this.#name, offsets[page]!, 'a page fails its checksum');
      }
    }
    return bytes;
  }
}
