import type { GroupLog, LogEntry } from '../../../log/index.js';

/** A group's log in an array. A copy of it stands for what a sync has made durable. */
export class MemoryStore implements GroupLog {
  state: Uint8Array | undefined;
  #base = { index: 0, term: 0 };
  #entries: readonly LogEntry[] = [];

  get firstIndex(): number {
    return this.#base.index + 1;
  }

  get lastIndex(): number {
    return this.#base.index + this.#entries.length;
  }

  get sizeBytes(): number {
    return this.#entries.reduce((sum, { data }) => sum + data.length, 0);
  }

  term(index: number): number | undefined {
    return (index === this.#base.index ? this.#base : this.#entries[index - this.firstIndex])?.term;
  }

  entries(from: number, to: number, maxBytes: number): LogEntry[] {
    let bytes = 0;
    return this.#entries
      .slice(from - this.firstIndex, to - this.firstIndex)
      .filter(({ data }, place) => (bytes += data.length) <= maxBytes || place === 0);
  }

  append(entries: readonly LogEntry[]): void {
    this.#entries = [...this.#entries.slice(0, entries[0]!.index - this.firstIndex), ...entries];
  }

  setState(state: Uint8Array): void {
    this.state = state;
  }

  trim(index: number): void {
    const kept = this.#entries.slice(index - this.#base.index);
    this.reset(index, this.term(index)!);
    this.#entries = kept;
  }

  reset(index: number, term: number): void {
    this.#base = { index, term };
    this.#entries = [];
  }

  copy(): MemoryStore {
    const copy = new MemoryStore();
    copy.state = this.state;
    copy.#base = this.#base;
    copy.#entries = this.#entries;
    return copy;
  }
}
