import { NO_BYTES } from '../../../values/index.js';

/** Some bytes of an extent, and their position in it. */
export interface Window {
  readonly start: number;
  readonly end: number;
  readonly view: DataView;
}

export function windowOf(bytes: Uint8Array, start: number): Window {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return { start, end: start + bytes.length, view };
}

const NO_WINDOW = windowOf(NO_BYTES, 0);

/**
 * Reads an extent, and loads only the parts that it touches. Decoders take a range of rows and skip
 * the bytes of the others, so one decoder serves both a scan and a point read.
 */
export class Cursor {
  position: number;
  readonly #load: (from: number, to: number) => Window;
  #window = NO_WINDOW;

  /** @param load Gives a window that covers at least the range. */
  constructor(load: (from: number, to: number) => Window, position = 0) {
    this.#load = load;
    this.position = position;
  }

  static over(bytes: Uint8Array): Cursor {
    const window = windowOf(bytes, 0);
    return new Cursor(() => window);
  }

  /** What the last `reach` gave a place in. */
  get view(): DataView {
    return this.#window.view;
  }

  /** Makes `view` cover a range, and gives the range's place in it. */
  reach(position: number, size: number): number {
    if (size === 0) return 0;
    if (position < this.#window.start || position + size > this.#window.end) {
      this.#window = this.#load(position, position + size);
    }
    return position - this.#window.start;
  }

  /** Moves on, and gives the position from before. */
  skip(size: number): number {
    return (this.position += size) - size;
  }

  byte(): number {
    const at = this.reach(this.skip(1), 1);
    return this.view.getUint8(at);
  }

  int32(): number {
    const at = this.reach(this.skip(4), 4);
    return this.view.getInt32(at, true);
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  float64(): number {
    const at = this.reach(this.skip(8), 8);
    return this.view.getFloat64(at, true);
  }

  bufferAt(position: number, size: number): Buffer {
    const at = this.reach(position, size);
    return Buffer.from(this.view.buffer, this.view.byteOffset + at, size);
  }
}
