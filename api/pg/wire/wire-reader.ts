import { decodeUtf8 } from '../../flow/utf8.js';

const NULL_LENGTH = -1;

/** Reads the big-endian fields of a message's body or of a binary value. */
export class WireReader {
  readonly malformed: (cause: string) => Error;
  readonly #bytes: Buffer;
  #position = 0;

  constructor(bytes: Buffer, malformed: (cause: string) => Error) {
    this.#bytes = bytes;
    this.malformed = malformed;
  }

  get remainingBytes(): number {
    return this.#bytes.length - this.#position;
  }

  byte(): number {
    return this.#bytes[this.#advance(1)]!;
  }

  int16(): number {
    return this.#bytes.readInt16BE(this.#advance(2));
  }

  uint16(): number {
    return this.#bytes.readUInt16BE(this.#advance(2));
  }

  int32(): number {
    return this.#bytes.readInt32BE(this.#advance(4));
  }

  uint32(): number {
    return this.#bytes.readUInt32BE(this.#advance(4));
  }

  int64(): bigint {
    return this.#bytes.readBigInt64BE(this.#advance(8));
  }

  float32(): number {
    return this.#bytes.readFloatBE(this.#advance(4));
  }

  float64(): number {
    return this.#bytes.readDoubleBE(this.#advance(8));
  }

  /** UTF-8 that ends in a zero byte. */
  string(): string {
    const start = this.#position;
    if (this.#bytes[start] === 0) {
      this.#position++;
      return '';
    }
    const end = this.#bytes.indexOf(0, start);
    if (end < 0) throw this.malformed('a string does not end');
    this.#position = end + 1;
    return decodeUtf8(this.#bytes, start, end);
  }

  bytes(size: number): Buffer {
    const start = this.#advance(size);
    return this.#bytes.subarray(start, this.#position);
  }

  /** A length and that many bytes, or NULL. */
  value(): Buffer | null {
    const size = this.int32();
    return size === NULL_LENGTH ? null : this.bytes(size);
  }

  /** A 16-bit count and that many items. */
  list<Item>(readItem: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.uint16(); left > 0; left--) items.push(readItem());
    return items;
  }

  end(): void {
    if (this.remainingBytes > 0) throw this.malformed('it is too long');
  }

  #advance(size: number): number {
    if (size < 0) throw this.malformed('a length is negative');
    if (size > this.remainingBytes) throw this.malformed('it is too short');
    this.#position += size;
    return this.#position - size;
  }
}
