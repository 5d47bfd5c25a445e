import { assert } from '../values/index.js';
import type { EntryLocation } from './entry-index.js';
import { type LogRecord, makeRecord } from './format/record.js';
import type { GroupLog, LogEntry } from './group-log.js';
import { emptyContents, type GroupContents } from './group-table.js';

/** What a group needs of the log that it is part of. */
export interface GroupStorage {
  readonly groups: ReadonlyMap<number, GroupContents>;
  change(records: readonly LogRecord[]): void;
  read(locations: readonly EntryLocation[]): LogRecord[];
}

const UNWRITTEN = emptyContents();

/** Checks a group's calls, and turns them into records. */
export class GroupView implements GroupLog {
  readonly #id: number;
  readonly #storage: GroupStorage;
  #removed = false;

  constructor(id: number, storage: GroupStorage) {
    this.#id = id;
    this.#storage = storage;
  }

  get state(): Uint8Array | undefined {
    return this.#contents.state;
  }

  get firstIndex(): number {
    return this.#contents.entries.firstIndex;
  }

  get lastIndex(): number {
    return this.#contents.entries.lastIndex;
  }

  get sizeBytes(): number {
    return this.#contents.entries.sizeBytes;
  }

  term(index: number): number | undefined {
    return this.#contents.entries.term(index);
  }

  entries(from: number, to: number, maxBytes: number): LogEntry[] {
    const { entries } = this.#contents;
    assert(from >= entries.firstIndex && to <= entries.lastIndex + 1, 'the entries are in the log');
    const locations: EntryLocation[] = [];
    for (let index = from, size = 0; index < to; index++) {
      const location = entries.location(index);
      size += location.dataBytes;
      if (size > maxBytes && index > from) break;
      locations.push(location);
    }
    return this.#storage
      .read(locations)
      .map(({ index, term, type, data }) => ({ index, term, type, data }));
  }

  append(entries: readonly LogEntry[]): void {
    const first = entries[0]?.index;
    if (first === undefined) return;
    assert(first >= this.firstIndex && first <= this.lastIndex + 1, 'entries adjoin the log');
    const records = entries.map(({ index, term, type, data }, position) => {
      assert(index === first + position, 'entries are consecutive');
      return makeRecord('entry', { group: this.#id, index, term, type, data });
    });
    this.#storage.change(records);
  }

  setState(state: Uint8Array): void {
    this.#change('state', { data: state });
  }

  trim(index: number): void {
    assert(index <= this.lastIndex, 'a trim stays within the log');
    if (index >= this.firstIndex) this.#change('trim', { index, term: this.term(index) });
  }

  reset(index: number, term: number): void {
    this.#change('reset', { index, term });
  }

  remove(): void {
    this.#change('remove', {});
    this.#removed = true;
  }

  /** Records that repeat the trim point and the state, for when their files are removed. */
  restate(): LogRecord[] {
    const group = this.#id;
    const index = this.firstIndex - 1;
    const trim = makeRecord('trim', { group, index, term: this.term(index) });
    return this.state ? [trim, makeRecord('state', { group, data: this.state })] : [trim];
  }

  get #contents(): GroupContents {
    this.#checkPresent();
    return this.#storage.groups.get(this.#id) ?? UNWRITTEN;
  }

  #change(kind: LogRecord['kind'], fields: Partial<LogRecord>): void {
    this.#checkPresent();
    this.#storage.change([makeRecord(kind, { ...fields, group: this.#id })]);
  }

  #checkPresent(): void {
    assert(!this.#removed, 'a removed group is not used');
  }
}
