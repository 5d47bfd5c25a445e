import { NO_BYTES } from '../../../values/index.js';

/** Some bytes of an extent, and their position in it. */
export interface Window {
  readonly start: number;
  readonly bytes: Uint8Array;
}

/**
 * Reads an extent, and loads only the parts that it touches. Decoders take a range of rows and skip
 * the bytes of the others, so one decoder serves both a scan and a point read.
 */
export class Cursor {
  position: number;
  readonly #load: (from: number, to: number) => Window;
  #start = 0;
  #bytes = NO_BYTES;

  /** @param load Gives a window that covers at least the range. */
  constructor(load: (from: number, to: number) => Window, position = 0) {
    this.#load = load;
    this.position = position;
  }

  static over(bytes: Uint8Array): Cursor {
    return new Cursor(() => ({ start: 0, bytes }));
  }

  /** Moves on, and gives the position from before. */
  skip(size: number): number {
    return (this.position += size) - size;
  }

  byte(): number {
    const at = this.#reach(this.skip(1), 1);
    return this.#bytes[at]!;
  }

  int32(): number {
    const at = this.#reach(this.skip(4), 4);
    return int32At(this.#bytes, at);
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  float64(): number {
    return this.viewAt(this.skip(8), 8).getFloat64(0, true);
  }

  viewAt(position: number, size: number): DataView {
    const at = this.#reach(position, size);
    return new DataView(this.#bytes.buffer, this.#bytes.byteOffset + at, size);
  }

  bufferAt(position: number, size: number): Buffer {
    const at = this.#reach(position, size);
    return Buffer.from(this.#bytes.buffer, this.#bytes.byteOffset + at, size);
  }

  /** Makes the window cover a range, and gives the range's place in it. */
  #reach(position: number, size: number): number {
    if (size === 0) return 0;
    if (position < this.#start || position + size > this.#start + this.#bytes.length) {
      ({ start: this.#start, bytes: this.#bytes } = this.#load(position, position + size));
    }
    return position - this.#start;
  }
}

function int32At(bytes: Uint8Array, at: number): number {
  return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
}
