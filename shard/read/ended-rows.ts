const MIN_JOURNAL_ROWS = 256;

/**
 * Which rows of a segment or a buffer had ended at some moment. The arrays are shared memory that
 * the main thread goes on writing to, so read them only through the functions here.
 */
export interface EndedView {
  readonly count: number;
  /** A bit for each row that has ended by now. Rows past its end have not. */
  readonly bits: Int32Array;
  /** How many rows are listed, and then the rows in the order in which they ended. */
  readonly journal: Int32Array;
  /** The rows listed after so many ended after the moment. */
  readonly journalLength: number;
}

export const NONE_ENDED: EndedView = {
  count: 0,
  bits: new Int32Array(0),
  journal: new Int32Array(1),
  journalLength: 0,
};

export function wordsFor(rowCount: number): number {
  return (rowCount + 31) >>> 5;
}

export function hasBit(bits: Int32Array, row: number): boolean {
  return row >>> 5 < bits.length && (bits[row >>> 5]! & (1 << row)) !== 0;
}

export function setBit(bits: Int32Array, row: number): void {
  bits[row >>> 5]! |= 1 << row;
}

export function forEachBit(bits: Int32Array, visit: (row: number) => void): void {
  for (let at = 0; at < bits.length; at++) {
    for (let word = bits[at]!; word !== 0; word &= word - 1) {
      visit(at * 32 + 31 - Math.clz32(word & -word));
    }
  }
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * The rows that have ended, with snapshots that cost nothing. A view shares the bitmap and undoes
 * what the journal lists as newer. Once the journal is full, both are left to the old views.
 */
export class EndedRows {
  #count = 0;
  #bits = NONE_ENDED.bits;
  #journal = NONE_ENDED.journal;
  /** Whether a view shares the arrays. Until one does, nothing needs a journal. */
  #isViewed = false;
  #view: EndedView | undefined = NONE_ENDED;

  static fromBits(bits: Int32Array): EndedRows {
    const ended = new EndedRows();
    for (const word of bits) ended.#count += countBits(word);
    if (ended.#count > 0) {
      ended.#moveTo(bits, bits.length);
      ended.#view = undefined;
    }
    return ended;
  }

  get count(): number {
    return this.#count;
  }

  has(row: number): boolean {
    return hasBit(this.#bits, row);
  }

  /** The row must not have ended yet. `rowCount` is about how many there are. */
  add(row: number, rowCount: number): void {
    const words = this.#bits.length;
    if (row >>> 5 >= words)
      this.#moveTo(this.#bits, wordsFor(Math.max(rowCount, row + 1, words * 64)));
    else if (this.#journal[0] === this.#journal.length - 1) this.#moveTo(this.#bits, words);
    if (this.#isViewed) {
      // The journal comes first: a reader that sees the bit must find the row there.
      const length = this.#journal[0]! + 1;
      this.#journal[length] = row;
      Atomics.store(this.#journal, 0, length);
      Atomics.or(this.#bits, row >>> 5, 1 << row);
    } else {
      setBit(this.#bits, row);
    }
    this.#count++;
    this.#view = undefined;
  }

  view(): EndedView {
    if (this.#view) return this.#view;
    this.#isViewed = true;
    const journal = this.#journal;
    this.#view = { count: this.#count, bits: this.#bits, journal, journalLength: journal[0]! };
    return this.#view;
  }

  #moveTo(bits: Int32Array, words: number): void {
    const journalWords = 1 + Math.max(MIN_JOURNAL_ROWS, words >>> 2);
    const memory = new Int32Array(new SharedArrayBuffer((words + journalWords) * 4));
    memory.set(bits);
    this.#bits = memory.subarray(0, words);
    this.#journal = memory.subarray(words);
    this.#isViewed = false;
  }
}

/** Call it after reading the bits. The addition is a fence that no earlier read can pass. */
function endedSince({ journal, journalLength }: EndedView): Int32Array {
  return journal.subarray(journalLength + 1, Atomics.add(journal, 0, 0) + 1);
}

export function hadEnded(view: EndedView, row: number): boolean {
  return hasBit(view.bits, row) && !endedSince(view).includes(row);
}

/** A private bitmap, of exactly the words for `rowCount` rows. */
export function endedBits(view: EndedView, rowCount: number): Int32Array {
  const bits = new Int32Array(wordsFor(rowCount));
  bits.set(view.bits.subarray(0, bits.length));
  for (const row of endedSince(view)) if (row >>> 5 < bits.length) bits[row >>> 5]! &= ~(1 << row);
  return bits;
}
