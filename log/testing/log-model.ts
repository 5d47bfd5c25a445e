import { crc32 } from 'node:zlib';
import type { GroupLog, Log, LogEntry } from '../group-log.js';

/** The simplest thing that behaves as a `GroupLog` should. */
export class ModelGroup implements GroupLog {
  state: Uint8Array | undefined;
  #before = { index: 0, term: 0 };
  #entries: LogEntry[] = [];

  get firstIndex() {
    return this.#before.index + 1;
  }

  get lastIndex() {
    return this.#before.index + this.#entries.length;
  }

  get sizeBytes() {
    return this.#entries.reduce((sum, { data }) => sum + data.length, 0);
  }

  term(index: number) {
    return [this.#before, ...this.#entries].find((entry) => entry.index === index)?.term;
  }

  entries(from: number, to: number) {
    return this.#entries.filter(({ index }) => index >= from && index < to);
  }

  append(entries: readonly LogEntry[]) {
    this.#entries = [...this.entries(0, entries[0]!.index), ...entries];
  }

  setState(state: Uint8Array) {
    this.state = state;
  }

  trim(index: number) {
    this.#before = { index, term: this.term(index)! };
    this.#entries = this.entries(index + 1, Infinity);
  }

  reset(index: number, term: number) {
    this.#before = { index, term };
    this.#entries = [];
  }
}

export type Groups = Pick<Log, 'group' | 'groupIds' | 'remove'>;

export class ModelLog implements Groups {
  readonly #groups = new Map<number, ModelGroup>();

  group(id: number) {
    if (!this.#groups.has(id)) this.#groups.set(id, new ModelGroup());
    return this.#groups.get(id)!;
  }

  groupIds() {
    return [...this.#groups.keys()].sort((a, b) => a - b);
  }

  remove(id: number) {
    this.#groups.delete(id);
  }
}

/** Everything that can be read from a log, as text. */
export function describeLog(log: Groups): string {
  const digest = (bytes?: Uint8Array) => bytes && `${bytes.length}#${crc32(bytes)}`;
  const lines = log.groupIds().map((id) => {
    const group = log.group(id);
    const { firstIndex, lastIndex, sizeBytes, state } = group;
    const entries = group
      .entries(firstIndex, lastIndex + 1, Infinity)
      .map(({ index, term, type, data }) => [index, term, group.term(index), type, digest(data)]);
    const before = group.term(firstIndex - 1);
    return JSON.stringify([id, firstIndex, lastIndex, before, sizeBytes, digest(state), entries]);
  });
  return lines.join('\n');
}

/** A change that is valid for the model as it is. Higher groups change less, so they lie idle. */
export function randomChange(model: ModelLog, random: () => number): (log: Groups) => void {
  const below = (limit: number) => Math.floor(random() * limit);
  const bytes = (length: number) => new Uint8Array(length).fill(1 + below(255));
  const id = Math.floor(random() ** 4 * 5);
  const { firstIndex, lastIndex } = model.groupIds().includes(id)
    ? model.group(id)
    : new ModelGroup();
  const kept = lastIndex + 1 - firstIndex;
  const term = below(2 ** 40);
  const choice = random();
  if (choice < 0.03) return (log) => log.remove(id);
  if (choice < 0.08) {
    const index = below(2 ** (choice < 0.07 ? 4 : 40));
    return (log) => log.group(id).reset(index, term);
  }
  if (choice < 0.2) {
    const state = bytes(below(20));
    return (log) => log.group(id).setState(state);
  }
  if (choice < 0.5 && kept > 0) {
    const index = lastIndex - below(Math.min(kept, 3));
    return (log) => log.group(id).trim(index);
  }
  const first = lastIndex + 1 - (random() < 0.2 ? below(kept + 1) : 0);
  const entries = Array.from({ length: 1 + below(id === 0 ? 4 : 1) }, (_, position) => {
    const length = id > 0 ? below(60) : below(random() < 0.03 ? 40_000 : 3000);
    return { index: first + position, term, type: below(3), data: bytes(length) };
  });
  return (log) => log.group(id).append(entries);
}
