import type { WritableFile } from '../../log/index.js';
import { assert } from '../../values/index.js';
import { newSegment, type StoredSegment } from '../commit/commit.js';
import { decodeEnded } from '../commit/ended-file.js';
import { type FileHold, segmentFile } from '../commit/shard-folder.js';
import type { Storage } from '../copy/storage.js';
import type { ShippedSegment } from './generated/snapshot.js';
import type { RecoveryTracker } from './recovery-tracker.js';

/** A file that a recovery has received, or is receiving. */
export interface ReceivedFile {
  readonly generation: number;
  readonly hold: FileHold;
}

/** The files that are whole but in no commit yet, by origin. They outlive an interrupted recovery. */
export type Spares = Map<string, ReceivedFile>;

interface PartialFile extends ReceivedFile {
  file: WritableFile | undefined;
  sizeBytes: number;
}

/** Turns the chunks after a manifest into segments, in files that no commit point names yet. */
export class IncomingSegments {
  readonly #storage: Storage;
  readonly #expected: readonly ShippedSegment[];
  readonly #spares: Spares;
  readonly #tracker: RecoveryTracker;
  readonly #received: StoredSegment[] = [];
  #partial: PartialFile | undefined;

  constructor(
    storage: Storage,
    expected: readonly ShippedSegment[],
    spares: Spares,
    tracker: RecoveryTracker,
  ) {
    this.#storage = storage;
    this.#expected = expected;
    this.#spares = spares;
    this.#tracker = tracker;
    const reused = expected.filter((segment) => segment.reused).map(({ origin }) => origin);
    releaseSpares(spares, reused);
    if (spares.size < reused.length) throw new Error('A file that was to be reused is gone');
  }

  async write(content: Uint8Array): Promise<void> {
    const next = this.#nextIncomplete();
    assert(next, 'a snapshot has no more chunks than its manifest announces');
    if (this.#spares.has(next.origin)) this.#accept(next, content);
    else await this.#writePiece(next, content);
  }

  finish(): StoredSegment[] {
    if (this.#nextIncomplete()) throw new Error('The snapshot ended early');
    return this.#received;
  }

  async discard(): Promise<void> {
    const partial = this.#partial;
    this.#partial = undefined;
    try {
      await partial?.file?.close();
    } finally {
      partial?.hold.release();
    }
  }

  #nextIncomplete(): ShippedSegment | undefined {
    for (;;) {
      const next = this.#expected[this.#received.length];
      if (!next || !this.#spares.has(next.origin) || next.record.endedCount > 0) return next;
      this.#accept(next, undefined);
    }
  }

  async #writePiece({ record, origin }: ShippedSegment, piece: Uint8Array): Promise<void> {
    const { folder, node } = this.#storage;
    const partial = (this.#partial ??= {
      generation: folder.newGeneration(),
      hold: folder.hold(),
      file: undefined,
      sizeBytes: 0,
    });
    await folder.make();
    partial.file ??= await node.disk.create(partial.hold.add(segmentFile(partial.generation)));
    await partial.file.write(partial.sizeBytes, [piece]);
    partial.sizeBytes += piece.length;
    this.#tracker.noteReceived('bytes', piece.length);
    if (partial.sizeBytes < record.sizeBytes) return;
    await partial.file.sync();
    await partial.file.close();
    this.#partial = undefined;
    this.#spares.set(origin, { generation: partial.generation, hold: partial.hold });
    this.#tracker.noteReceived('files', 1);
  }

  #accept({ record, origin }: ShippedSegment, endedBytes: Uint8Array | undefined): void {
    const { generation } = this.#spares.get(origin)!;
    const segment = newSegment(this.#storage.folder, { ...record, generation });
    const ended = endedBytes ? decodeEnded(endedBytes, record, origin) : segment.ended;
    this.#received.push({ ...segment, ended, durableEnded: ended.view(), tallies: record.tallies });
  }
}

export function releaseSpares(spares: Spares, except: readonly string[] = []): void {
  for (const [origin, { hold }] of spares) {
    if (!except.includes(origin) && spares.delete(origin)) hold.release();
  }
}
