import {
  type DictionaryVector,
  encodeValue,
  pruneDictionary,
  type Value,
  valueBytes,
} from '../../../values/index.js';

/** Gives each distinct value a code, in the order of first sight. */
export class EntryTable {
  readonly entries: Value[] = [];
  readonly #codesOfScalars = new Map<Value, number>();
  readonly #codesOfEncodings = new Map<Value, number>();
  #bytes = 0;

  /** An estimate of the heap that the entries take. */
  get bytes(): number {
    return this.#bytes;
  }

  codeOf(value: Value): number {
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

  /** The code of each row. */
  encode(vector: DictionaryVector): Int32Array {
    const { codes, entries } = pruneDictionary(vector);
    const newCodes = new Int32Array(entries.length);
    for (let code = 0; code < entries.length; code++) {
      newCodes[code] = this.codeOf(entries[code] as Value);
    }
    const result = new Int32Array(codes.length);
    for (let row = 0; row < result.length; row++) result[row] = newCodes[codes[row]!]!;
    return result;
  }
}

function encodingOf(value: Value): string {
  const bytes = encodeValue(value);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}
