import {
  type DictionaryVector,
  encodeValue,
  type Value,
  valueBytes,
} from '../../../values/index.js';
import { scratch } from './scratch.js';

const scratchCodes = scratch(Int32Array);

/** Gives each distinct value a code, in the order of first sight. */
export class EntryTable {
  readonly entries: Value[] = [];
  readonly #codesOfScalars = new Map<Value, number>();
  readonly #codesOfEncodings = new Map<Value, number>();
  /** The code, plus 1, of each entry of the last dictionary, which the next often shares. */
  #translation = { entries: [] as readonly Value[], codesPlusOne: new Int32Array(0) };
  #bytes = 0;

  /** An estimate of the heap that the entries take. */
  get bytes(): number {
    return this.#bytes;
  }

  /** The code of each row, valid until the next call on any table. */
  encode({ codes, entries }: DictionaryVector): Int32Array {
    if (entries !== this.#translation.entries) {
      this.#translation = { entries, codesPlusOne: new Int32Array(entries.length) };
    }
    const { codesPlusOne } = this.#translation;
    const result = scratchCodes(codes.length);
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row]!;
      result[row] = (codesPlusOne[code] ||= this.#codeOf(entries[code] as Value) + 1) - 1;
    }
    return result;
  }

  #codeOf(value: Value): number {
    // A Map tells equal objects apart, and does not tell 0 from -0.
    const byEncoding = typeof value === 'object' || value === 0;
    const codes = byEncoding ? this.#codesOfEncodings : this.#codesOfScalars;
    const key = byEncoding ? encodingOf(value) : value;
    let code = codes.get(key);
    if (code === undefined) {
      codes.set(key, (code = this.entries.push(value) - 1));
      this.#bytes += valueBytes(value);
    }
    return code;
  }
}

function encodingOf(value: Value): string {
  const bytes = encodeValue(value);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}
