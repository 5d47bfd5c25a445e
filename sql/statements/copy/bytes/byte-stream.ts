export type Blocks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Bytes that can be looked at before they are read. */
export class ByteStream implements AsyncIterable<Uint8Array> {
  readonly #blocks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  #ahead: Buffer = Buffer.alloc(0);
  #ended = false;

  constructor(blocks: Blocks) {
    this.#blocks =
      Symbol.asyncIterator in blocks ? blocks[Symbol.asyncIterator]() : blocks[Symbol.iterator]();
  }

  /** The bytes that come next: at least so many, unless the stream ends before. */
  async peek(count: number): Promise<Buffer> {
    const parts: Uint8Array[] = [this.#ahead];
    for (let length = this.#ahead.length; length < count && !this.#ended;) {
      const step = await this.#blocks.next();
      if (step.done) this.#ended = true;
      else length += parts[parts.push(step.value) - 1]!.length;
    }
    if (parts.length > 1) this.#ahead = Buffer.concat(parts);
    return this.#ahead;
  }

  /** Passes over bytes that `peek` has given. */
  drop(count: number): void {
    this.#ahead = this.#ahead.subarray(count);
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    for (let block = await this.peek(1); block.length > 0; block = await this.peek(1)) {
      this.drop(block.length);
      yield block;
    }
  }
}
