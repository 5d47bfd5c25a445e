/**
 * Every message but the first of a connection:
 *
 *     type: 1 byte | length: int32, which counts itself | body
 */
const HEADER_BYTES = 5;
const LENGTH_BYTES = 4;

export interface Header {
  /** One letter, or the empty string for a start-up packet, which has no type. */
  readonly type: string;
  readonly bodyBytes: number;
}

/** Holds the bytes that a client has sent, and hands them out as headers and bodies. */
export class MessageFramer {
  readonly #chunks: Buffer[] = [];
  /** Where the unread part of the first chunk begins. */
  #offset = 0;
  #length = 0;

  get bufferedBytes(): number {
    return this.#length;
  }

  push(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#length += chunk.length;
  }

  /** Consumes the next header, if all of it has arrived. Its length is not checked. */
  takeHeader(hasType: boolean): Header | undefined {
    const size = hasType ? HEADER_BYTES : LENGTH_BYTES;
    if (this.#length < size) return undefined;
    const type = hasType ? String.fromCharCode(this.#takeByte()) : '';
    let length = 0;
    for (let count = 0; count < LENGTH_BYTES; count++) length = (length << 8) | this.#takeByte();
    return { type, bodyBytes: length - LENGTH_BYTES };
  }

  /** Consumes bytes that have arrived, without copying them. */
  take(size: number): Buffer[] {
    const pieces: Buffer[] = [];
    for (let missing = size; missing > 0;) {
      const piece = this.#chunks[0]!.subarray(this.#offset, this.#offset + missing);
      pieces.push(piece);
      missing -= piece.length;
      this.#advance(piece.length);
    }
    return pieces;
  }

  #takeByte(): number {
    const byte = this.#chunks[0]![this.#offset]!;
    this.#advance(1);
    return byte;
  }

  #advance(size: number): void {
    this.#length -= size;
    this.#offset += size;
    if (this.#offset < this.#chunks[0]!.length) return;
    this.#chunks.shift();
    this.#offset = 0;
  }
}
