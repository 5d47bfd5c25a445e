import { assert } from '../../values/index.js';
import { EndedRows } from '../read/ended-rows.js';
import type { BufferView } from '../read/shard-view.js';
import { type Chunk, chunkBytes, joinChunks } from './chunk.js';
import { KeyMap } from './key-map.js';

/** So many small chunks of one level are joined into one of the next. */
const JOIN_FACTOR = 16;
const SMALL_CHUNK_BYTES = 16 * 1024;
const SMALL_CHUNK_ROWS = 1024;
const CHUNK_OVERHEAD_BYTES = 256;
const KEY_OVERHEAD_BYTES = 48;

const keyMaps = new WeakMap<BufferView['source'], KeyMap>();

/** The buffer's key map, on the thread that owns the buffer. */
export function keyMapOf(view: BufferView): KeyMap | undefined {
  return keyMaps.get(view.source);
}

/** The operations since a flush began. Row `n` is the operation `firstSeqNo + n`. */
export class WriteBuffer {
  readonly firstSeqNo: number;
  readonly ended = new EndedRows();
  readonly keys = new KeyMap();
  readonly #source: BufferView['source'];
  readonly #chunks: Chunk[] = [];
  /** For each of the small chunks at the end, how often its rows have been joined. */
  readonly #levels: number[] = [];
  /** By row; 0 or missing for version 1. */
  #versions = new Float64Array(0);
  #rowCount = 0;
  #bytes = 0;

  /** The name must tell this copy of the shard from all others in the process. */
  constructor(name: string, firstSeqNo: number) {
    this.firstSeqNo = firstSeqNo;
    this.#source = { name, firstSeqNo };
    keyMaps.set(this.#source, this.keys);
  }

  get rowCount(): number {
    return this.#rowCount;
  }

  /** An estimate of the memory that the buffer holds. */
  get bytes(): number {
    return this.#bytes + this.#versions.byteLength;
  }

  versionOf(row: number): number {
    return (row < this.#versions.length && this.#versions[row]!) || 1;
  }

  /** For a row that is about to be appended. */
  setVersion(row: number, version: number): void {
    if (row >= this.#versions.length) {
      const larger = new Float64Array((row + 1) * 2);
      larger.set(this.#versions);
      this.#versions = larger;
    }
    this.#versions[row] = version;
  }

  append(chunk: Chunk, isKeyed: boolean): void {
    assert(chunk.firstSeqNo === this.firstSeqNo + this.#rowCount, 'operations are consecutive');
    this.#rowCount += chunk.rowCount;
    if (isKeyed) this.#bytes += chunk.rowCount * KEY_OVERHEAD_BYTES;
    this.#push(chunk, 0);
  }

  view(): BufferView {
    return {
      source: this.#source,
      rowCount: this.#rowCount,
      chunks: [...this.#chunks],
      ended: this.ended.view(),
    };
  }

  /** Keeps the number of chunks logarithmic in the number of small writes. */
  #push(chunk: Chunk, level: number): void {
    const levels = this.#levels;
    const isSmall = chunkBytes(chunk) < SMALL_CHUNK_BYTES && chunk.rowCount < SMALL_CHUNK_ROWS;
    // Small chunks would be stranded behind a large one.
    if (!isSmall && levels.length > 1) this.#add(joinChunks(this.#takeLast(levels.length)));
    this.#add(chunk);
    if (!isSmall) levels.length = 0;
    else if (levels.push(level) >= JOIN_FACTOR && levels.at(-JOIN_FACTOR) === level) {
      this.#push(joinChunks(this.#takeLast(JOIN_FACTOR)), level + 1);
    }
  }

  #add(chunk: Chunk): void {
    this.#chunks.push(chunk);
    this.#bytes += chunkBytes(chunk) + CHUNK_OVERHEAD_BYTES;
  }

  #takeLast(count: number): Chunk[] {
    this.#levels.length -= count;
    const taken = this.#chunks.splice(-count);
    for (const chunk of taken) this.#bytes -= chunkBytes(chunk) + CHUNK_OVERHEAD_BYTES;
    return taken;
  }
}
