import assert from 'node:assert/strict';
import type { Position } from '../generated/position.js';
import type { SnapshotSink, SnapshotSource, StateMachine } from '../host/group.js';

const ITEMS_PER_CHUNK = 3;

/** What outlives a crash. */
export interface SavedList {
  position: Position;
  items: readonly string[];
}

export interface ListMachineOptions {
  readonly saved: SavedList;
  /** Awaited wherever a real state machine would wait for its disk. It may reject. */
  readonly io: (
    step: 'checkpoint' | 'create' | 'read' | 'write' | 'install' | 'installed',
  ) => Promise<void>;
  /** Sees every entry, with its command if it has one. */
  readonly onEntry: (position: Position, command: string | undefined) => void;
}

const encode = (value: unknown) => Buffer.from(JSON.stringify(value));
const decode = (bytes: Uint8Array) => JSON.parse(Buffer.from(bytes).toString());

/** Appends each command to a list and answers with the list's length. It checks its contract. */
export class ListMachine implements StateMachine<number> {
  items: string[];
  applied: Position;
  busy = false;
  damaged = false;
  openSources = 0;
  sinkIsOpen = false;
  /** How many items each installed snapshot brought. */
  readonly installs: number[] = [];
  readonly #options: ListMachineOptions;

  constructor(options: ListMachineOptions) {
    this.#options = options;
    this.items = [...options.saved.items];
    this.applied = options.saved.position;
  }

  get durable(): Position {
    return this.#options.saved.position;
  }

  apply(command: Uint8Array, position: Position): number {
    const item = Buffer.from(command).toString();
    this.#advance(position, item);
    return this.items.push(item);
  }

  skip(position: Position): void {
    this.#advance(position, undefined);
  }

  async checkpoint(): Promise<void> {
    const state = { position: this.applied, items: [...this.items] };
    await this.#options.io('checkpoint');
    if (state.position.index > this.durable.index) Object.assign(this.#options.saved, state);
  }

  describeHoldings(): Uint8Array {
    return encode(this.damaged ? 0 : this.items.length);
  }

  async createSnapshot(_receiver: string, holdings: Uint8Array): Promise<SnapshotSource> {
    const { position, items } = this.#options.saved;
    await this.#options.io('create');
    let next: number = decode(holdings);
    this.openSources++;
    return {
      position,
      next: async () => {
        await this.#options.io('read');
        const chunk = { from: next, items: items.slice(next, (next += ITEMS_PER_CHUNK)) };
        return chunk.items.length > 0 ? encode(chunk) : undefined;
      },
      close: () => this.openSources--,
    };
  }

  receiveSnapshot(position: Position): SnapshotSink {
    assert(!this.sinkIsOpen && position.index >= this.applied.index);
    this.sinkIsOpen = true;
    const repairs = this.damaged;
    const items = repairs ? [] : [...this.items];
    const held = items.length;
    return {
      write: async (bytes) => {
        const chunk = decode(bytes);
        assert.equal(chunk.from, items.length);
        items.push(...chunk.items);
        await this.#options.io('write');
      },
      install: async () => {
        await this.#options.io('install');
        Object.assign(this.#options.saved, { position, items: [...items] });
        Object.assign(this, { applied: position, items, sinkIsOpen: false });
        if (repairs) this.damaged = false;
        this.installs.push(items.length - held);
        await this.#options.io('installed');
      },
      discard: () => {
        this.sinkIsOpen = false;
        return Promise.resolve();
      },
    };
  }

  #advance(position: Position, command: string | undefined): void {
    assert(!this.busy && !this.sinkIsOpen && !this.damaged, 'applied at a forbidden time');
    assert.equal(position.index, this.applied.index + 1);
    this.applied = position;
    this.#options.onEntry(position, command);
  }
}
