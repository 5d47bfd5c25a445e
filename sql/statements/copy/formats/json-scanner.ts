import { CARRIAGE_RETURN, endsLine, LINE_FEED, Scanner, SPACE } from './scanner.js';

const QUOTE = 0x22;
const COMMA = 0x2c;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/**
 * Finds JSON values that may span lines or share one: the elements of an array, after its opening
 * bracket, or objects in a row. It only matches brackets, and leaves the rest to the parser. The
 * array's closing bracket is a record of its own.
 */
export class JsonValueScanner extends Scanner {
  next(): boolean {
    const { bytes } = this;
    let start = this.position;
    let line = this.nextLine;
    for (; start < bytes.length && (bytes[start]! <= SPACE || bytes[start] === COMMA); start++)
      if (endsLine(bytes, start)) line++;
    if (start === bytes.length) return false;
    const end = endOfValue(bytes, start);
    if (end === undefined && !this.isComplete) return false;
    this.start = start;
    this.position = end ?? bytes.length;
    this.line = line;
    for (let at = start; at < this.position; at++)
      if (bytes[at]! <= CARRIAGE_RETURN && endsLine(bytes, at)) line++;
    this.nextLine = line;
    return true;
  }
}

function endOfValue(bytes: Uint8Array, start: number): number | undefined {
  let depth = 0;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at]!;
    if (byte === QUOTE) at = endOfString(bytes, at);
    else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
    else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) {
      if (depth === 0 && at > start) return at;
      if (--depth <= 0) return at + 1;
    } else if (depth === 0 && (byte === COMMA || byte === LINE_FEED || byte === CARRIAGE_RETURN))
      return at;
  }
  return undefined;
}

/** No string spans lines, so a missing quote does not turn the rest of the file inside out. */
function endOfString(bytes: Uint8Array, opening: number): number {
  let at = opening + 1;
  for (; at < bytes.length && bytes[at] !== QUOTE && bytes[at] !== LINE_FEED; at++)
    if (bytes[at] === BACKSLASH) at++;
  return at;
}
