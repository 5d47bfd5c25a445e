const NULL_LENGTH = -1;
const NO_MESSAGE = -1;
const TWO_TO_32 = 2 ** 32;
const MAX_UTF8_BYTES_PER_UNIT = 3;
/** Up to this length, a loop is faster than the call into Node.js that encodes a string. */
const SHORT_TEXT = 32;

/** Appends messages and their big-endian fields to a buffer that grows. */
export class WireWriter {
  #buffer: Buffer;
  #length = 0;
  #messageStart = NO_MESSAGE;

  constructor(capacity = 1024) {
    this.#buffer = Buffer.allocUnsafe(capacity);
  }

  get length(): number {
    return this.#length;
  }

  /** A message that was begun and never ended, because writing a field threw, is dropped. */
  beginMessage(type: string): void {
    if (this.#messageStart !== NO_MESSAGE) this.#length = this.#messageStart;
    this.#messageStart = this.#length;
    this.byte(type.charCodeAt(0));
    this.#advance(4);
  }

  endMessage(): void {
    const lengthPosition = this.#messageStart + 1;
    this.#setInt32(lengthPosition, this.#length - lengthPosition);
    this.#messageStart = NO_MESSAGE;
  }

  /** A length and whatever `write` appends, or NULL. */
  value<Value>(value: Value | null, write: (out: WireWriter, value: Value) => void): void {
    if (value === null) return this.int32(NULL_LENGTH);
    const lengthPosition = this.#advance(4);
    write(this, value);
    this.#setInt32(lengthPosition, this.#length - lengthPosition - 4);
  }

  byte(value: number): void {
    const position = this.#advance(1);
    this.#buffer[position] = value;
  }

  /** Signed or not, as is `int32`. */
  int16(value: number): void {
    const position = this.#advance(2);
    this.#buffer[position] = value >> 8;
    this.#buffer[position + 1] = value;
  }

  int32(value: number): void {
    this.#setInt32(this.#advance(4), value);
  }

  int64(value: number | bigint): void {
    const position = this.#advance(8);
    if (typeof value === 'bigint') {
      this.#buffer.writeBigInt64BE(value, position);
    } else {
      this.#setInt32(position, Math.floor(value / TWO_TO_32));
      this.#setInt32(position + 4, value >>> 0);
    }
  }

  float32(value: number): void {
    const position = this.#advance(4);
    this.#buffer.writeFloatBE(value, position);
  }

  float64(value: number): void {
    const position = this.#advance(8);
    this.#buffer.writeDoubleBE(value, position);
  }

  bytes(source: Uint8Array): void {
    const position = this.#advance(source.length);
    this.#buffer.set(source, position);
  }

  /** UTF-8, with nothing to mark its end. */
  text(text: string): void {
    const start = this.#advance(text.length * MAX_UTF8_BYTES_PER_UNIT);
    const buffer = this.#buffer;
    let size = 0;
    if (text.length <= SHORT_TEXT) {
      while (size < text.length && text.charCodeAt(size) < 0x80) {
        buffer[start + size] = text.charCodeAt(size);
        size++;
      }
    }
    this.#length = start + (size === text.length ? size : buffer.write(text, start));
  }

  /** Ends in a zero byte, so one within the text, which would start a new field, is replaced. */
  string(text: string): void {
    this.text(text.includes('\0') ? text.replaceAll('\0', '\uFFFD') : text);
    this.byte(0);
  }

  /** What has been written. It is valid until `clear`. */
  view(): Buffer {
    return this.#buffer.subarray(0, this.#length);
  }

  clear(): void {
    this.#length = 0;
    this.#messageStart = NO_MESSAGE;
  }

  /** As `clear`, but leaves the buffer to whoever has a view of it. */
  renew(capacity: number): void {
    this.clear();
    this.#buffer = Buffer.allocUnsafe(capacity);
  }

  #setInt32(position: number, value: number): void {
    const buffer = this.#buffer;
    buffer[position] = value >> 24;
    buffer[position + 1] = value >> 16;
    buffer[position + 2] = value >> 8;
    buffer[position + 3] = value;
  }

  #advance(size: number): number {
    const position = this.#length;
    if (position + size > this.#buffer.length) {
      const larger = Buffer.allocUnsafe(Math.max(position + size, this.#buffer.length * 2));
      this.#buffer.copy(larger, 0, 0, position);
      this.#buffer = larger;
    }
    this.#length += size;
    return position;
  }
}
