import type {
  MemberId,
  Position,
  SnapshotSink,
  SnapshotSource,
  StateMachine,
} from '../../raft/index.js';
import type { Merger } from '../merge/merger.js';
import { isCorruption } from '../read/corruption.js';
import { Holdings } from '../recovery/generated/snapshot.js';
import { type ReceivingCopy, SnapshotReceiver } from '../recovery/snapshot-receiver.js';
import { createSnapshot } from '../recovery/snapshot-sender.js';
import { applyEntry } from '../state/apply-entry.js';
import { ShardEntry } from '../state/generated/state.js';
import type { EntryResult } from './proposer.js';

export interface MachineParts extends ReceivingCopy {
  readonly merger: Merger;
  /** Called after each entry that may let a lease move. */
  readonly onChange: () => void;
}

/** A shard copy as its Raft group sees it. */
export class ShardMachine implements StateMachine<EntryResult> {
  readonly #parts: MachineParts;

  constructor(parts: MachineParts) {
    this.#parts = parts;
  }

  get applied(): Position {
    return this.#parts.storage.contents.applied;
  }

  get durable(): Position {
    return this.#parts.storage.contents.commit.position;
  }

  get busy(): boolean {
    return this.#parts.flusher.isBehind || this.#parts.merger.isBehind;
  }

  apply(command: Uint8Array, position: Position): EntryResult {
    const { storage } = this.#parts;
    try {
      return storage.isUsable ? this.#apply(command, position) : undefined;
    } catch (error) {
      if (!isCorruption(error)) throw error;
      // The entry is half applied, but nothing of a failed copy is read or committed.
      storage.fail(error);
      return undefined;
    } finally {
      storage.contents.advance(position);
    }
  }

  skip(position: Position): void {
    this.#parts.storage.contents.advance(position);
  }

  checkpoint(): Promise<void> {
    return this.#parts.flusher.flush();
  }

  describeHoldings(): Uint8Array {
    const { storage, spares } = this.#parts;
    const hasState = !storage.damage && this.applied.index > 0;
    const nextSeqNo = hasState ? storage.contents.header.nextSeqNo : undefined;
    return Holdings.encode({ nextSeqNo, spares: [...spares.keys()] });
  }

  async createSnapshot(_receiver: MemberId, holdings: Uint8Array): Promise<SnapshotSource> {
    const { storage, flusher } = this.#parts;
    await flusher.flush();
    return storage.run(() => createSnapshot(storage, Holdings.decode(holdings)));
  }

  receiveSnapshot(position: Position): SnapshotSink {
    return new SnapshotReceiver(this.#parts, position);
  }

  #apply(command: Uint8Array, position: Position): EntryResult {
    const { storage, flusher, tracker, onChange } = this.#parts;
    const { header } = storage.contents;
    const entry = ShardEntry.decode(command);
    const firstSeqNo = header.nextSeqNo;
    const outcomes = applyEntry(storage.contents, entry, position, storage.node.readers);
    const operations = header.nextSeqNo - firstSeqNo;
    tracker.noteEntry(entry.timeMs, operations);
    flusher.noteEntry(command.length, operations);
    if (entry.action.kind !== 'retain') onChange();
    return outcomes;
  }
}
