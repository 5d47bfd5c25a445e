import type { Location } from './format/location.js';

// A slot holds an entry's term (8 bytes), then its file, offset and data length (4 bytes each).
const SLOT_BYTES = 20;
const MIN_SLOTS = 8;

export interface EntryLocation extends Location {
  readonly dataBytes: number;
}

/** The term and place of each entry of one group. Places rise with the index. */
export class EntryIndex {
  #slots = new DataView(new ArrayBuffer(0));
  #firstSlot = 0;
  #firstIndex = 1;
  #count = 0;
  #sizeBytes = 0;
  #termBeforeFirst: number | undefined = 0;

  get firstIndex(): number {
    return this.#firstIndex;
  }

  get lastIndex(): number {
    return this.#firstIndex + this.#count - 1;
  }

  get count(): number {
    return this.#count;
  }

  get sizeBytes(): number {
    return this.#sizeBytes;
  }

  /** The oldest file that holds one of the entries. */
  get firstFile(): number {
    return this.#count > 0 ? this.location(this.#firstIndex).file : Infinity;
  }

  term(index: number): number | undefined {
    if (index === this.#firstIndex - 1) return this.#termBeforeFirst;
    if (index < this.#firstIndex || index > this.lastIndex) return undefined;
    return this.#slots.getFloat64(this.#slotOffset(index));
  }

  location(index: number): EntryLocation {
    const at = this.#slotOffset(index);
    return {
      file: this.#slots.getUint32(at + 8),
      offset: this.#slots.getUint32(at + 12),
      dataBytes: this.#slots.getUint32(at + 16),
    };
  }

  /**
   * Adds an entry in place of those from its index on. In recovery it may not adjoin the others,
   * because those before it were in reclaimed files. A later trim then supplies the missing term.
   */
  put(index: number, term: number, { file, offset }: Location, dataBytes: number): void {
    if (index < this.#firstIndex || index > this.lastIndex + 1) this.reset(index - 1, undefined);
    this.#forget(index, this.lastIndex);
    if (this.#slotOffset(index) === this.#slots.byteLength) this.#reallocate();
    const at = this.#slotOffset(index);
    this.#slots.setFloat64(at, term);
    this.#slots.setUint32(at + 8, file);
    this.#slots.setUint32(at + 12, offset);
    this.#slots.setUint32(at + 16, dataBytes);
    this.#count++;
    this.#sizeBytes += dataBytes;
  }

  trim(index: number, term: number): void {
    if (index >= this.lastIndex) {
      this.reset(index, term);
    } else if (index >= this.#firstIndex - 1) {
      this.#forget(this.#firstIndex, index);
      this.#firstSlot += index + 1 - this.#firstIndex;
      this.#firstIndex = index + 1;
      this.#termBeforeFirst = term;
      if (this.#firstSlot > this.#count) this.#reallocate();
    }
  }

  reset(index: number, term: number | undefined): void {
    this.#firstIndex = index + 1;
    this.#termBeforeFirst = term;
    this.#count = 0;
    this.#sizeBytes = 0;
    this.#reallocate();
  }

  #forget(first: number, last: number): void {
    for (let index = first; index <= last; index++) {
      this.#sizeBytes -= this.location(index).dataBytes;
      this.#count--;
    }
  }

  #slotOffset(index: number): number {
    return (this.#firstSlot + index - this.#firstIndex) * SLOT_BYTES;
  }

  /** Moves the live slots to the front of a buffer with room for as many again. */
  #reallocate(): void {
    const bytes = new Uint8Array(Math.max(MIN_SLOTS, 2 * this.#count) * SLOT_BYTES);
    const { buffer } = this.#slots;
    bytes.set(new Uint8Array(buffer, this.#firstSlot * SLOT_BYTES, this.#count * SLOT_BYTES));
    this.#slots = new DataView(bytes.buffer);
    this.#firstSlot = 0;
  }
}
