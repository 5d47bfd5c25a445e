import { emptyObject, parseJson, SqlError, type Value } from '../../values/index.js';
import { nextTurn } from './next-turn.js';
import type { Claim } from './request-budget.js';
import { decodeUtf8 } from './utf8.js';

/** About two milliseconds of parsing. */
const SLICE_BYTES = 128 * 1024;
const MAX_DEPTH = 64;

// Roughly what V8 needs for each. An object without a prototype is a hash table.
const VALUE_HEAP_BYTES = 24;
const ARRAY_HEAP_BYTES = 48;
const OBJECT_HEAP_BYTES = 200;

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_ARRAY = 0x5d;
const LETTER_U = 0x75;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

const LOW_SURROGATE_ESCAPE = /^\\ud[c-f]/i;
const UNICODE_ESCAPE_BYTES = 6;

type Container = Value[] | Record<string, Value>;

/**
 * As `parseJson`, but it gives up the thread after each slice of a large text, and charges the
 * claim for the values before it makes them.
 */
export function parseJsonInSlices(
  bytes: Buffer,
  claim: Claim,
  exactLevels: number,
  sliceBytes = SLICE_BYTES,
): Value | Promise<Value> {
  if (bytes.length <= sliceBytes) return parseJson(decodeUtf8(bytes), exactLevels);
  return new SlicedParser(bytes, claim, exactLevels, sliceBytes).parse();
}

/**
 * Finds the runs of whole members that fit in a slice, and leaves their parsing to `parseJson`. It
 * descends only into a member that is larger than a slice.
 */
class SlicedParser {
  readonly #bytes: Buffer;
  readonly #claim: Claim;
  readonly #sliceBytes: number;
  /** What is left of `exactLevels` inside the objects that are open. */
  #exactLevels: number;
  #position = 0;

  constructor(bytes: Buffer, claim: Claim, exactLevels: number, sliceBytes: number) {
    this.#exactLevels = exactLevels;
    this.#bytes = bytes;
    this.#claim = claim;
    this.#sliceBytes = sliceBytes;
  }

  async parse(): Promise<Value> {
    const value = await this.#value(0);
    if ((await this.#peek()) !== undefined) throw this.#invalid('text follows the value');
    return value;
  }

  async #value(depth: number): Promise<Value> {
    if (depth > MAX_DEPTH) throw this.#invalid(`values are nested more than ${MAX_DEPTH} deep`);
    switch (await this.#peek()) {
      case OPEN_ARRAY:
        return this.#container([], CLOSE_ARRAY, depth);
      case OPEN_OBJECT:
        return this.#container(emptyObject(), CLOSE_OBJECT, depth);
      case QUOTE:
        return this.#string();
      default:
        return this.#scalar();
    }
  }

  async #container(container: Container, closer: number, depth: number): Promise<Value> {
    this.#position++;
    let isOpen = (await this.#peek()) !== closer;
    while (isOpen) {
      const { end, heapBytes } = findRun(this.#bytes, this.#position, this.#sliceEnd());
      if (end > this.#position) await this.#addRun(container, end, heapBytes);
      else await this.#addMember(container, depth);
      await nextTurn();
      isOpen = (await this.#peek()) !== closer;
      if (isOpen) await this.#skip(COMMA);
    }
    this.#position++;
    return container;
  }

  async #addRun(container: Container, end: number, heapBytes: number): Promise<void> {
    await this.#claim.grow(heapBytes + end - this.#position);
    if (Array.isArray(container)) {
      for (const member of this.#parseUpTo(end, '[', ']') as Value[]) container.push(member);
    } else {
      Object.assign(container, this.#parseUpTo(end, '{', '}'));
    }
  }

  async #addMember(container: Container, depth: number): Promise<void> {
    if (Array.isArray(container)) {
      container.push(await this.#value(depth + 1));
      return;
    }
    if (this.#bytes[this.#position] !== QUOTE) throw this.#invalid('a key is missing');
    const key = await this.#string();
    await this.#skip(COLON);
    this.#exactLevels--;
    container[key] = await this.#value(depth + 1);
    this.#exactLevels++;
  }

  async #string(): Promise<string> {
    let text = '';
    this.#position++;
    while (this.#bytes[this.#position] !== QUOTE) {
      if (this.#position >= this.#bytes.length) throw this.#invalid('a string does not end');
      const end = findStringCut(this.#bytes, this.#position, this.#sliceEnd());
      await this.#claim.grow(end - this.#position);
      text += this.#parseUpTo(end, '"', '"') as string;
      await nextTurn();
    }
    this.#position++;
    return text;
  }

  #scalar(): Value {
    const limit = Math.min(this.#position + SLICE_BYTES, this.#bytes.length);
    let end = this.#position;
    while (end < limit && !endsScalar(this.#bytes[end]!)) end++;
    if (end === this.#position) throw this.#invalid('a value is missing');
    return this.#parseUpTo(end, '', '');
  }

  #parseUpTo(end: number, opener: string, closer: string): Value {
    const text = opener + decodeUtf8(this.#bytes, this.#position, end) + closer;
    try {
      const value = parseJson(text, this.#exactLevels);
      this.#position = end;
      return value;
    } catch (error) {
      const cause = error instanceof SqlError ? error.cause : undefined;
      if (!(cause instanceof SyntaxError)) throw error;
      throw this.#invalid(`in the part that starts there, ${cause.message}`);
    }
  }

  /** Moves to the next byte that is not white space, and returns it. */
  async #peek(): Promise<number | undefined> {
    for (;;) {
      const limit = this.#sliceEnd();
      while (this.#position < limit && isWhiteSpace(this.#bytes[this.#position]!)) this.#position++;
      if (this.#position < limit || limit === this.#bytes.length) break;
      await nextTurn();
    }
    return this.#bytes[this.#position];
  }

  /** Passes a separator and the white space around it. */
  async #skip(separator: number): Promise<void> {
    if ((await this.#peek()) !== separator) {
      throw this.#invalid(`'${String.fromCharCode(separator)}' is missing`);
    }
    this.#position++;
    await this.#peek();
  }

  #sliceEnd(): number {
    return Math.min(this.#position + this.#sliceBytes, this.#bytes.length);
  }

  #invalid(cause: string): SqlError {
    return new SqlError('invalidCast', `Invalid JSON at byte ${this.#position}: ${cause}`);
  }
}

/** Where the last member that is whole before the limit ends; at the start if there is none. */
function findRun(bytes: Buffer, start: number, limit: number): { end: number; heapBytes: number } {
  let end = start;
  let heapBytes = 0;
  let depth = 0;
  for (let at = start; at < limit; at++) {
    const byte = bytes[at]!;
    // Most bytes are parts of numbers, which all lie in this range.
    if (byte > COMMA && byte < OPEN_ARRAY) continue;
    if (byte === QUOTE) {
      for (at++; at < limit && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === COMMA) {
      heapBytes += VALUE_HEAP_BYTES;
      if (depth === 0) end = at;
    } else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
      heapBytes += byte === OPEN_ARRAY ? ARRAY_HEAP_BYTES : OBJECT_HEAP_BYTES;
      depth++;
    } else if ((byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) && depth-- === 0) {
      return { end: at, heapBytes };
    }
  }
  return { end, heapBytes };
}

/** The closing quote, or else a place just past the limit that is between two characters. */
function findStringCut(bytes: Buffer, start: number, limit: number): number {
  // The longest character is a pair of escapes. Bytes that run on past that are invalid anyway.
  const lastChance = Math.min(limit + 2 * UNICODE_ESCAPE_BYTES, bytes.length);
  let at = start;
  while (at < lastChance && bytes[at] !== QUOTE && (at < limit || continuesCharacter(bytes, at))) {
    if (bytes[at] !== BACKSLASH) at++;
    else at += bytes[at + 1] === LETTER_U ? UNICODE_ESCAPE_BYTES : 2;
  }
  return Math.min(at, bytes.length);
}

function continuesCharacter(bytes: Buffer, at: number): boolean {
  const isTrailingByte = bytes[at]! >> 6 === 0b10;
  return isTrailingByte || LOW_SURROGATE_ESCAPE.test(bytes.toString('latin1', at, at + 4));
}

function isWhiteSpace(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

function endsScalar(byte: number): boolean {
  return byte === COMMA || byte === CLOSE_ARRAY || byte === CLOSE_OBJECT || isWhiteSpace(byte);
}
