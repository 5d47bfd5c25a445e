import { crc32 } from 'node:zlib';
import type { Clock } from '../../raft/index.js';

/** What the product did that a run should provoke. The summary shows each, even if it never did. */
export const EVENTS = [
  'statement succeeded',
  'statement refused',
  'statement unavailable',
  'statement with unknown outcome',
  'entry committed',
  'proposal retried',
  'proposal fenced',
  'vote',
  'election',
  'membership change',
  'flush',
  'merge',
  'lease expired',
  'snapshot begun',
  'snapshot of the metadata',
  'recovery from log',
  'recovery from history',
  'recovery from files',
  'damage found',
  'log fsync',
  'log file begun',
  'log file reclaimed',
  'log full',
  'torn tail cut',
  'start',
  'exit on a disk error',
] as const;

export type EventName = (typeof EVENTS)[number];

export type Counts = Partial<Record<string, number>>;

/** The record of one run: counts, a digest of all that happened and when, and text on request. */
export class Trace {
  readonly events: Counts = {};
  readonly faults: Counts = {};
  /** Each is told of every event, and of the node on which it happened. */
  readonly listeners = new Set<(event: EventName, node: string) => void>();
  readonly #clock: Clock;
  readonly #print: ((line: string) => void) | undefined;
  readonly #timeMs = new Float64Array(1);
  #digest = 0;

  constructor(clock: Clock, print?: (line: string) => void) {
    this.#clock = clock;
    this.#print = print;
  }

  get digest(): string {
    return this.#digest.toString(16).padStart(8, '0');
  }

  event(event: EventName, node: string, details = ''): void {
    this.events[event] = (this.events[event] ?? 0) + 1;
    this.#record(node, `${event} ${details}`);
    for (const listener of this.listeners) listener(event, node);
  }

  fault(fault: string, details: string): void {
    this.faults[fault] = (this.faults[fault] ?? 0) + 1;
    this.#record('*', `${fault} ${details}`);
  }

  /** Text for the reader alone, which is not even made unless someone reads. */
  remark(node: string, text: () => string): void {
    this.#print?.(`${this.#clock.monotonicMs().toFixed(3).padStart(11)} ${node} ${text()}`);
  }

  /** Makes the digest depend on the data and on the present time. */
  absorb(data: Uint8Array | string): void {
    this.#timeMs[0] = this.#clock.monotonicMs();
    this.#digest = crc32(data, crc32(this.#timeMs, this.#digest));
  }

  #record(node: string, text: string): void {
    this.absorb(node + text);
    this.remark(node, () => text);
  }
}
