const MAX_VARINT_BYTES = 8;

/** Appends little-endian values to a buffer that grows. */
export class ByteWriter {
  #buffer: Buffer;
  #length = 0;

  constructor(capacity = 256) {
    this.#buffer = Buffer.allocUnsafe(capacity);
  }

  get length(): number {
    return this.#length;
  }

  byte(value: number): void {
    const position = this.#advance(1);
    this.#buffer[position] = value;
  }

  uint32(value: number): void {
    const position = this.#advance(4);
    this.#buffer.writeUInt32LE(value, position);
  }

  /** Overwrites four bytes written earlier, for a length that was not known then. */
  setUint32(position: number, value: number): void {
    this.#buffer.writeUInt32LE(value, position);
  }

  float64(value: number): void {
    const position = this.#advance(8);
    this.#buffer.writeDoubleLE(value, position);
  }

  int64(value: bigint): void {
    const position = this.#advance(8);
    this.#buffer.writeBigInt64LE(value, position);
  }

  /** A safe integer of zero or more, seven bits to a byte, low bits first. */
  varint(value: number): void {
    let position = this.#advance(MAX_VARINT_BYTES);
    const buffer = this.#buffer;
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) buffer[position++] = (rest & 0x7f) | 0x80;
    buffer[position++] = rest;
    this.#length = position;
  }

  /** The bytes of any typed array, without a length. */
  bytes(source: ArrayBufferView): void {
    const position = this.#advance(source.byteLength);
    const bytes =
      source instanceof Uint8Array
        ? source
        : new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
    this.#buffer.set(bytes, position);
  }

  /** UTF-8, after its length in bytes. */
  string(text: string): void {
    const size = Buffer.byteLength(text);
    this.varint(size);
    const position = this.#advance(size);
    this.#buffer.write(text, position, size);
  }

  /** A view of what was written. Its buffer may be Node.js's shared pool: never transfer it. */
  finish(): Uint8Array {
    return this.#buffer.subarray(0, this.#length);
  }

  #advance(size: number): number {
    const position = this.#length;
    this.#length += size;
    if (this.#length > this.#buffer.length) {
      const larger = Buffer.allocUnsafe(Math.max(this.#length, this.#buffer.length * 2));
      this.#buffer.copy(larger, 0, 0, position);
      this.#buffer = larger;
    }
    return position;
  }
}
