interface TypedArrayClass<Result> {
  new (buffer: ArrayBuffer): Result;
  readonly BYTES_PER_ELEMENT: number;
}

/** Reads what a `ByteWriter` wrote. Reading past the end throws. */
export class ByteReader {
  readonly #buffer: Buffer;
  position: number;

  constructor(bytes: Uint8Array, position = 0) {
    this.#buffer = Buffer.isBuffer(bytes)
      ? bytes
      : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.position = position;
  }

  get remaining(): number {
    return this.#buffer.length - this.position;
  }

  byte(): number {
    return this.#buffer[this.skip(1)]!;
  }

  uint32(): number {
    return this.#buffer.readUInt32LE(this.skip(4));
  }

  float64(): number {
    return this.#buffer.readDoubleLE(this.skip(8));
  }

  int64(): bigint {
    return this.#buffer.readBigInt64LE(this.skip(8));
  }

  varint(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
  }

  /** A view, not a copy. */
  bytes(size: number): Uint8Array {
    return this.#buffer.subarray(this.skip(size), this.position);
  }

  /** A copy, since the source may not be aligned for the element type. */
  array<Result>(ArrayClass: TypedArrayClass<Result>, length: number): Result {
    return new ArrayClass(new Uint8Array(this.bytes(length * ArrayClass.BYTES_PER_ELEMENT)).buffer);
  }

  string(): string {
    return this.#buffer.toString('utf8', this.skip(this.varint()), this.position);
  }

  /** Moves on, and gives the position from before. */
  skip(size: number): number {
    const start = this.position;
    if (size > this.#buffer.length - start) {
      throw new RangeError(`The data ends before the ${size} bytes expected at offset ${start}`);
    }
    this.position = start + size;
    return start;
  }
}
