import { asBuffer } from '../bytes/byte-stream.js';

export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;

/** UTF-8 text that starts where a record does. */
export interface Passage {
  readonly bytes: Uint8Array;
  readonly firstLine: number;
  /** If not, its last record may go on in the bytes that follow. */
  readonly isComplete: boolean;
}

/** Finds where records end. A line ends with LF, CRLF or CR. */
export abstract class Scanner {
  /** Where the next record starts. */
  position = 0;
  nextLine: number;
  /** Of the record that `next` found. */
  start = 0;
  line = 0;
  protected readonly bytes: Uint8Array;
  protected readonly isComplete: boolean;

  constructor({ bytes, firstLine, isComplete }: Passage) {
    this.bytes = bytes;
    this.nextLine = firstLine;
    this.isComplete = isComplete;
  }

  /** Moves over one record. False if no whole one is left. */
  abstract next(): boolean;

  /** Ends a record that has `innerLines` line ends within it, at a line end or the last byte. */
  protected endLineAt(end: number, innerLines: number): boolean {
    const { bytes } = this;
    const mayGoOn = end + (bytes[end] === CARRIAGE_RETURN ? 1 : 0) >= bytes.length;
    if (mayGoOn && !this.isComplete) return false;
    const isPair = bytes[end] === CARRIAGE_RETURN && bytes[end + 1] === LINE_FEED;
    this.start = this.position;
    this.position = Math.min(end + (isPair ? 2 : 1), bytes.length);
    this.line = this.nextLine;
    this.nextLine += innerLines + 1;
    return true;
  }
}

export function endsLine(bytes: Uint8Array, at: number): boolean {
  const byte = bytes[at];
  return byte === LINE_FEED || (byte === CARRIAGE_RETURN && bytes[at + 1] !== LINE_FEED);
}

/** Each line is a record. */
export class LineScanner extends Scanner {
  readonly #buffer = asBuffer(this.bytes);
  #nextFeed = -1;
  #nextReturn = -1;

  next(): boolean {
    const { position } = this;
    if (position === this.bytes.length) return false;
    if (this.#nextFeed < position) this.#nextFeed = this.#find(LINE_FEED);
    if (this.#nextReturn < position) this.#nextReturn = this.#find(CARRIAGE_RETURN);
    return this.endLineAt(Math.min(this.#nextFeed, this.#nextReturn), 0);
  }

  #find(byte: number): number {
    const at = this.#buffer.indexOf(byte, this.position);
    return at < 0 ? this.bytes.length : at;
  }
}
