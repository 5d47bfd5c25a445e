import type { Logger } from '../values/index.js';
import { EntryCache } from './entry-cache.js';
import type { EntryLocation } from './entry-index.js';
import { type LogRecord, makeRecord } from './format/record.js';
import type { Log } from './group-log.js';
import type { GroupTable } from './group-table.js';
import { type GroupStorage, GroupView } from './group-view.js';
import type { LogFiles } from './log-files.js';
import { LogWriter } from './log-writer.js';
import { isOverdue, planReclaim, type ReclaimLimits } from './reclaim-plan.js';
import type { RecoveredLog } from './recovery.js';

export interface SharedLogOptions extends ReclaimLimits {
  readonly cacheBytes: number;
  readonly logger: Logger;
  readonly onFatal: (error: Error) => void;
}

/** Joins the groups to the writer, the cache and the files, and gives up old files. */
export class SharedLog implements Log {
  readonly #limits: ReclaimLimits;
  readonly #files: LogFiles;
  readonly #table: GroupTable;
  readonly #cache: EntryCache;
  readonly #writer: LogWriter;
  readonly #storage: GroupStorage;
  readonly #views = new Map<number, GroupView>();
  /** Set by the groups' changes only, so that reclaiming can never keep itself busy. */
  #reclaimDue = false;
  #newestFileAtReclaim = 0;
  #reclaiming = false;
  #removal: Promise<void> | undefined;
  #closed: Promise<void> | undefined;

  constructor({ files, table, tail }: RecoveredLog, options: SharedLogOptions) {
    this.#limits = options;
    this.#files = files;
    this.#table = table;
    this.#cache = new EntryCache(options.cacheBytes);
    this.#storage = {
      groups: table.groups,
      change: (records) => this.#change(records),
      read: (locations) => this.#read(locations),
    };
    this.#writer = new LogWriter({
      ...options,
      files,
      tail,
      onSynced: (end) => {
        this.#cache.evictBefore(end);
        this.#reclaimIfDue();
      },
    });
  }

  get unsyncedBytes(): number {
    return this.#writer.unsyncedBytes;
  }

  get full(): boolean {
    return this.#writer.full;
  }

  group(id: number): GroupView {
    let view = this.#views.get(id);
    if (!view) this.#views.set(id, (view = new GroupView(id, this.#storage)));
    return view;
  }

  groupIds(): number[] {
    return [...this.#table.groups.keys()].sort((a, b) => a - b);
  }

  remove(id: number): void {
    this.group(id).remove();
    this.#views.delete(id);
  }

  sync(): Promise<void> {
    return this.#writer.sync();
  }

  retry(): void {
    this.#writer.retry();
  }

  groupsToTrim(): number[] {
    const newestFile = this.#writer.end.file;
    if (newestFile - this.#files.oldest < this.#limits.retainedFiles) return [];
    return [...this.#table.groups]
      .filter(([, { entries }]) => isOverdue(entries, newestFile, this.#limits))
      .map(([id]) => id);
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#close());
  }

  async #close(): Promise<void> {
    await this.#writer.close();
    await this.#removal;
    this.#files.close();
  }

  #change(records: readonly LogRecord[]): void {
    this.#write(records);
    this.#reclaimDue ||=
      this.#writer.end.file !== this.#newestFileAtReclaim ||
      records.some(({ kind }) => kind === 'trim' || kind === 'reset' || kind === 'remove');
  }

  #write(records: readonly LogRecord[]): void {
    for (const placed of this.#writer.add(records)) {
      this.#table.apply(placed);
      if (placed.record.kind === 'entry') this.#cache.add(placed);
    }
  }

  /** The cache holds the newest entries, so those that it lacks come first. */
  #read(locations: readonly EntryLocation[]): LogRecord[] {
    const cached = locations.map((at) => this.#cache.get(at)).filter((record) => !!record);
    if (cached.length === locations.length) return cached;
    try {
      return this.#files.read(locations.slice(0, locations.length - cached.length)).concat(cached);
    } catch (error) {
      this.#writer.fail(error);
      throw error;
    }
  }

  #reclaimIfDue(): void {
    if (!this.#reclaimDue || this.#reclaiming || this.#closed) return;
    this.#reclaimDue = false;
    this.#reclaiming = true;
    this.#reclaim().then(
      () => {
        this.#reclaiming = false;
        this.#reclaimIfDue();
      },
      (error: unknown) => this.#writer.fail(error),
    );
  }

  /** A file is removed only when all that replaces it, and the word that it may go, is durable. */
  async #reclaim(): Promise<void> {
    const newestFile = (this.#newestFileAtReclaim = this.#writer.end.file);
    const { carried, oldestNeeded } = planReclaim(this.#table.groups, newestFile, this.#limits);
    for (const id of carried) {
      const { firstIndex, lastIndex } = this.group(id);
      const entries = this.group(id).entries(firstIndex, lastIndex + 1, Infinity);
      this.#write(entries.map((entry) => makeRecord('entry', { ...entry, group: id })));
    }
    if (oldestNeeded <= this.#files.oldest) return;
    const restated = this.groupIds().flatMap((id) => this.group(id).restate());
    this.#write([...restated, makeRecord('reclaim', { index: oldestNeeded })]);
    await this.#writer.sync();
    this.#removal = this.#files
      .removeBefore(oldestNeeded)
      .catch((error: unknown) => this.#writer.fail(error));
    await this.#removal;
  }
}
