import type { PlacedRecord } from './format/frame.js';
import { compareLocations, type Location } from './format/location.js';
import type { LogRecord } from './format/record.js';

/** Roughly what the objects around one cached entry take. */
export const ENTRY_OVERHEAD_BYTES = 320;

/** The most recently written entries of all groups, in the order of their places. */
export class EntryCache {
  readonly #capacityBytes: number;
  #entries: (PlacedRecord | undefined)[] = [];
  #oldest = 0;
  #sizeBytes = 0;

  constructor(capacityBytes: number) {
    this.#capacityBytes = capacityBytes;
  }

  add(entry: PlacedRecord): void {
    this.#entries.push(entry);
    this.#sizeBytes += entry.record.data.length + ENTRY_OVERHEAD_BYTES;
  }

  get(location: Location): LogRecord | undefined {
    for (let low = this.#oldest, high = this.#entries.length; low < high;) {
      const middle = (low + high) >>> 1;
      const entry = this.#entries[middle]!;
      const order = compareLocations(entry, location);
      if (order === 0) return entry.record;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return undefined;
  }

  /** Shrinks to its capacity, but keeps the entries that cannot be read from a file yet. */
  evictBefore(synced: Location): void {
    while (this.#sizeBytes > this.#capacityBytes) {
      const entry = this.#entries[this.#oldest];
      if (!entry || compareLocations(entry, synced) >= 0) break;
      this.#sizeBytes -= entry.record.data.length + ENTRY_OVERHEAD_BYTES;
      this.#entries[this.#oldest++] = undefined;
    }
    if (2 * this.#oldest > this.#entries.length) {
      this.#entries = this.#entries.slice(this.#oldest);
      this.#oldest = 0;
    }
  }
}
