import { ByteWriter, type Value, valueAt, type Vector } from '../../../values/index.js';
import { forEachLeaf } from '../../segment/column/scalars.js';
import { writeEntries } from '../../segment/encoding/entries.js';
import { writeInt32s } from '../../segment/encoding/int32s.js';
import type { PartBuilder } from '../column-index.js';
import { initialRoom, leafValues, withRoom } from '../leaf-values.js';
import { sortTerms } from './sort-terms.js';
import { termOf } from './term.js';

const LEAF_TERMS = 128;
const LEAF_POSTINGS = 8192;
/** A term and a row, the sorted row, and its encoded form. */
const BYTES_PER_POSTING = 16;
const BYTES_PER_TERM = 96;
const UNSEEN = -1;

export class TermBuilder implements PartBuilder {
  readonly #ids = new Map<string, number>();
  #termBytes = 0;
  #termIds: Int32Array;
  #rows: Int32Array;
  #count = 0;
  /** The term of each entry of the last dictionary, which the next block often shares. */
  #entries: readonly Value[] = [];
  #idsOfEntries = new Int32Array(0);

  constructor(rowCount: number, bytes: number) {
    this.#termIds = new Int32Array(initialRoom(rowCount, bytes, BYTES_PER_POSTING));
    this.#rows = new Int32Array(this.#termIds.length);
  }

  get bytes(): number {
    return this.#count * BYTES_PER_POSTING + this.#termBytes;
  }

  add(source: Vector, firstRow: number): boolean {
    const { vector, rows } = leafValues(source, firstRow);
    if (vector.kind !== 'dictionary') {
      return rows.every((row, index) => this.#addValue(valueAt(vector, index), row));
    }
    const { codes, entries } = vector;
    if (entries !== this.#entries) {
      this.#entries = entries;
      this.#idsOfEntries = new Int32Array(entries.length).fill(UNSEEN);
    }
    const ids = this.#idsOfEntries;
    for (let index = 0; index < codes.length; index++) {
      const code = codes[index]!;
      if (ids[code] === UNSEEN) {
        const entry = entries[code] as Value;
        if (entry === null) continue;
        if (typeof entry !== 'string') {
          if (!this.#addValue(entry, rows[index]!)) return false;
          continue;
        }
        ids[code] = this.#idOf(entry);
      }
      this.#post(ids[code]!, rows[index]!);
    }
    return true;
  }

  finish(): { directory: Uint8Array; leaves: Uint8Array } {
    const termsById = [...this.#ids.keys()];
    const order = sortTerms(termsById);
    const terms = Array.from(order, (id) => termsById[id]!);
    const { offsets, postings } = this.#groupPostings(order);
    const leaves = new ByteWriter(postings.length * 2);
    const positions: number[] = [];
    const termStarts: number[] = [];
    for (let from = 0, to: number; from < terms.length; from = to) {
      const start = offsets[from]!;
      const last = Math.min(terms.length, from + LEAF_TERMS);
      for (to = from + 1; to < last && offsets[to + 1]! - start <= LEAF_POSTINGS;) to++;
      positions.push(leaves.length);
      termStarts.push(from);
      writeEntries(leaves, terms.slice(from, to));
      const leafOffsets = offsets.subarray(from, to + 1).map((offset) => offset - start);
      writeInt32s(leaves, leafOffsets);
      writeInt32s(leaves, postings.subarray(start, offsets[to]));
    }
    const firstTerms = termStarts.map((start) => terms[start]!);
    termStarts.push(terms.length);
    const directory = new ByteWriter();
    directory.uint32(positions.length);
    writeEntries(directory, firstTerms);
    for (const numbers of [positions, termStarts, termStarts.map((start) => offsets[start]!)]) {
      writeInt32s(directory, new Int32Array(numbers));
    }
    return { directory: directory.finish(), leaves: leaves.finish() };
  }

  /** A counting sort by term, which keeps each term's rows ascending. */
  #groupPostings(order: Int32Array): { offsets: Int32Array; postings: Int32Array } {
    const termIds = this.#termIds;
    const rows = this.#rows;
    const count = this.#count;
    const next = new Int32Array(order.length);
    for (let index = 0; index < count; index++) next[termIds[index]!]!++;
    const offsets = new Int32Array(order.length + 1);
    order.forEach((id, rank) => {
      offsets[rank + 1] = offsets[rank]! + next[id]!;
      next[id] = offsets[rank]!;
    });
    const postings = new Int32Array(count);
    const lastRows = new Int32Array(order.length);
    for (let index = 0; index < count; index++) {
      const id = termIds[index]!;
      postings[next[id]!++] = rows[index]! - lastRows[id]!;
      lastRows[id] = rows[index]!;
    }
    return { offsets, postings };
  }

  #addValue(value: Value, row: number): boolean {
    let isText = true;
    forEachLeaf(value, (leaf) => {
      if (typeof leaf === 'string') this.#post(this.#idOf(leaf), row);
      else isText = false;
    });
    return isText;
  }

  #idOf(text: string): number {
    const term = termOf(text);
    let id = this.#ids.get(term);
    if (id === undefined) {
      this.#ids.set(term, (id = this.#ids.size));
      // A term is a slice of its text, and keeps all of it in memory.
      this.#termBytes += BYTES_PER_TERM + text.length;
    }
    return id;
  }

  #post(id: number, row: number): void {
    if (this.#count === this.#rows.length) {
      this.#termIds = withRoom(this.#termIds, this.#count + 1);
      this.#rows = withRoom(this.#rows, this.#count + 1);
    }
    this.#termIds[this.#count] = id;
    this.#rows[this.#count++] = row;
  }
}
