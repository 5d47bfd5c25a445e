import { type ErrorData, SqlError } from '../../../values/index.js';

/** As in CrateDB's summary. */
const MAX_REASONS = 25;
const MAX_LINES = 50;

/** Stands for the reasons that found no room. */
const OTHER_REASONS: ErrorData = { kind: 'badFile', message: 'Other errors' };

/** The rows that were rejected with one message. */
export interface Rejection extends ErrorData {
  count: number;
  /** The first ones, in order. */
  lines: number[];
}

/** Counts rejected rows by their reason, in bounded memory. */
export class Rejections {
  count = 0;
  readonly #byMessage = new Map<string, Rejection>();

  /** By their first lines. */
  get reasons(): Rejection[] {
    return [...this.#byMessage.values()].sort((a, b) => a.lines[0]! - b.lines[0]!);
  }

  /** Anything but a `SqlError` is a bug and not the line's fault, and is thrown on. */
  readonly reject = (line: number, thrown: unknown): void => {
    if (!(thrown instanceof SqlError)) throw thrown;
    this.add({ kind: thrown.kind, message: thrown.message, count: 1, lines: [line] });
  };

  add(added: Rejection): void {
    const { count, lines } = added;
    const hasRoom = this.#byMessage.size < MAX_REASONS - 1 || this.#byMessage.has(added.message);
    const { kind, message } = hasRoom ? added : OTHER_REASONS;
    const reason = this.#byMessage.get(message) ?? { kind, message, count: 0, lines: [] };
    this.#byMessage.set(message, reason);
    this.count += count;
    reason.count += count;
    if (reason.lines.length === MAX_LINES && lines[0]! > reason.lines.at(-1)!) return;
    reason.lines = [...reason.lines, ...lines].sort((a, b) => a - b).slice(0, MAX_LINES);
  }
}
