import { EntryIndex } from './entry-index.js';
import type { PlacedRecord } from './format/frame.js';

export interface GroupContents {
  state: Uint8Array | undefined;
  readonly entries: EntryIndex;
}

/** What the records add up to. A running log and its recovery both build it through `apply`. */
export class GroupTable {
  readonly groups = new Map<number, GroupContents>();

  apply(placed: PlacedRecord): void {
    const { kind, group, index, term, data } = placed.record;
    switch (kind) {
      case 'entry':
        this.#contents(group).entries.put(index, term, placed, data.length);
        break;
      case 'state':
        // A view would keep a whole read buffer alive.
        this.#contents(group).state = new Uint8Array(data);
        break;
      case 'trim':
        this.#contents(group).entries.trim(index, term);
        break;
      case 'reset':
        this.#contents(group).entries.reset(index, term);
        break;
      case 'remove':
        this.groups.delete(group);
        break;
      case 'reclaim':
      case 'end':
        break;
    }
  }

  #contents(id: number): GroupContents {
    let contents = this.groups.get(id);
    if (!contents) this.groups.set(id, (contents = emptyContents()));
    return contents;
  }
}

export function emptyContents(): GroupContents {
  return { state: undefined, entries: new EntryIndex() };
}
