import { asBuffer } from '../bytes/byte-stream.js';
import {
  CARRIAGE_RETURN,
  endsLine,
  LINE_FEED,
  type Passage,
  Scanner,
  SPACE,
  TAB,
} from './scanner.js';

/** Each is one ASCII character. */
export interface CsvDialect {
  readonly delimiter: string;
  readonly quote: string;
  /** Goes before a quote, or itself, within quotes. */
  readonly escape: string;
}

const MINUS = 0x2d;
const ZERO = 0x30;
const SAFE_DIGITS = 15;

const QUOTED = 1;
const ESCAPED = 2;
/** The bit that only bytes beyond ASCII have. */
const BEYOND_ASCII = 0x80;

/**
 * Splits CSV into records and fields. Spaces and tabs around a field are dropped, and a quote has
 * a meaning only at the start of one.
 */
export class CsvScanner extends Scanner {
  fieldCount = 0;
  /** What is wrong with the record's quotes. */
  problem: 'unclosed' | 'textAfterQuote' | undefined;
  readonly #delimiter: number;
  readonly #quote: number;
  readonly #escape: number;
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  readonly #flags: number[] = [];
  readonly #buffer: Buffer;
  /** A character for each byte. Slicing it is far faster than decoding each field. */
  #latin1: string | undefined;
  #innerLines = 0;

  constructor(passage: Passage, { delimiter, quote, escape }: CsvDialect) {
    super(passage);
    this.#buffer = asBuffer(passage.bytes);
    this.#delimiter = delimiter.charCodeAt(0);
    this.#quote = quote.charCodeAt(0);
    this.#escape = escape.charCodeAt(0);
  }

  next(): boolean {
    const { bytes } = this;
    let at = this.position;
    if (at === bytes.length) return false;
    this.fieldCount = this.#innerLines = 0;
    this.problem = undefined;
    for (; ; at++) {
      at = this.#skipBlanks(at);
      at = at < bytes.length && bytes[at] === this.#quote ? this.#quoted(at) : this.#bare(at);
      if (at === bytes.length || bytes[at] !== this.#delimiter)
        return this.endLineAt(at, this.#innerLines);
    }
  }

  isQuoted(field: number): boolean {
    return (this.#flags[field]! & QUOTED) !== 0;
  }

  /** Whether the record has nothing but delimiters and blanks from this field on. */
  isBlankFrom(first: number): boolean {
    for (let field = first; field < this.fieldCount; field++)
      if (this.#starts[field] !== this.#ends[field] || this.isQuoted(field)) return false;
    return true;
  }

  text(field: number): string {
    const flags = this.#flags[field]!;
    const text =
      flags & BEYOND_ASCII
        ? this.#buffer.toString('utf8', this.#starts[field], this.#ends[field])
        : (this.#latin1 ??= this.#buffer.toString('latin1')).slice(
            this.#starts[field],
            this.#ends[field],
          );
    return flags & ESCAPED ? this.#unescape(text) : text;
  }

  /** The field as a number, without making a string, if it is a few digits and perhaps a minus. */
  smallInteger(field: number): number | undefined {
    const { bytes } = this;
    const [start, end] = [this.#starts[field]!, this.#ends[field]!];
    const first = bytes[start] === MINUS ? start + 1 : start;
    if (end <= first || end - first > SAFE_DIGITS) return undefined;
    let value = 0;
    for (let at = first; at < end; at++) {
      const digit = bytes[at]! - ZERO;
      if (digit < 0 || digit > 9) return undefined;
      value = value * 10 + digit;
    }
    return first === start ? value : 0 - value;
  }

  texts(): string[] {
    return Array.from({ length: this.fieldCount }, (_, field) => this.text(field));
  }

  #skipBlanks(from: number): number {
    let at = from;
    while (at < this.bytes.length && this.#isBlank(this.bytes[at]!)) at++;
    return at;
  }

  #isBlank(byte: number): boolean {
    return (byte === SPACE || byte === TAB) && byte !== this.#delimiter;
  }

  /** Reads a field without quotes, and returns where it ends. */
  #bare(start: number): number {
    const { bytes } = this;
    const delimiter = this.#delimiter;
    let bits = 0;
    let at = start;
    for (; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (byte === delimiter || byte === LINE_FEED || byte === CARRIAGE_RETURN) break;
      bits |= byte;
    }
    let end = at;
    while (end > start && this.#isBlank(bytes[end - 1]!)) end--;
    this.#addField(start, end, bits & BEYOND_ASCII);
    return at;
  }

  #quoted(opening: number): number {
    const { bytes } = this;
    const [quote, escape] = [this.#quote, this.#escape];
    let flags = QUOTED;
    let at = opening + 1;
    for (; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (byte === escape && (bytes[at + 1] === quote || bytes[at + 1] === escape)) {
        flags |= ESCAPED;
        at++;
      } else if (byte === quote) break;
      else if (byte <= CARRIAGE_RETURN && endsLine(bytes, at)) this.#innerLines++;
      flags |= byte & BEYOND_ASCII;
    }
    this.#addField(opening + 1, at, flags);
    if (at === bytes.length) {
      this.problem = 'unclosed';
      return at;
    }
    // Only blanks may lie between the closing quote and the end of the field.
    const rest = this.#skipBlanks(at + 1);
    const end = this.#bare(rest);
    this.fieldCount--;
    if (end > rest) this.problem = 'textAfterQuote';
    return end;
  }

  #addField(start: number, end: number, flags: number): void {
    const field = this.fieldCount++;
    this.#starts[field] = start;
    this.#ends[field] = end;
    this.#flags[field] = flags;
  }

  #unescape(text: string): string {
    const escape = String.fromCharCode(this.#escape);
    let result = '';
    let copied = 0;
    for (let at = text.indexOf(escape); at >= 0; at = text.indexOf(escape, at + 1)) {
      const next = text.charCodeAt(at + 1);
      if (next !== this.#quote && next !== this.#escape) continue;
      result += text.slice(copied, at);
      copied = ++at;
    }
    return result + text.slice(copied);
  }
}
