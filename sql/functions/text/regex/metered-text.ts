import { SqlError } from '../../../../values/index.js';

/** Characters read, times the size of the compiled pattern. */
const MAX_WORK = 100_000_000;
/** How often a search may read one character: to match and to find groups, each with its context. */
const READS_PER_CHARACTER = 8;
/** A native scan for a literal passes so many characters for one unit of work. */
const SCANNED_PER_UNIT = 16;

export function checkWork(work: number): void {
  if (work <= MAX_WORK) return;
  throw new SqlError(
    'limitExceeded',
    'The regular expression needs too much work on this text: shorten one of them',
  );
}

/** One search takes linear time, but each of many in a row may read on to the end of the text. */
export function mayExceedWork(textLength: number, patternSize: number): boolean {
  return textLength ** 2 * patternSize * READS_PER_CHARACTER > MAX_WORK;
}

/**
 * Stands in for a string, and fails past the limit of work. re2js has no such limit of its own, and
 * does not tell how far a search read. It reads UTF-16 input only through these methods, but takes
 * no object other than a byte array, which is why this is an empty one.
 */
export class MeteredText extends Uint8Array {
  readonly #text: string;
  readonly #patternSize: number;
  #work = 0;

  constructor(text: string, patternSize: number) {
    super();
    this.#text = text;
    this.#patternSize = patternSize;
  }

  override get length(): number {
    return this.#text.length;
  }

  charCodeAt(offset: number): number {
    checkWork((this.#work += this.#patternSize));
    return this.#text.charCodeAt(offset);
  }

  override indexOf(part: string | number, from = 0): number {
    const found = this.#text.indexOf(String(part), from);
    checkWork((this.#work += ((found < 0 ? this.length : found) - from) / SCANNED_PER_UNIT));
    return found;
  }

  substring(start: number, end: number): string {
    return this.#text.substring(start, end);
  }

  override toString(): string {
    return this.#text;
  }
}
