import type { Position, SnapshotSink } from '../../raft/index.js';
import { assert } from '../../values/index.js';
import { stripChecksum } from '../commit/checksummed.js';
import { asOfNow, type StoredSegment } from '../commit/commit.js';
import type { Flusher } from '../copy/flusher.js';
import { Semaphore } from '../copy/semaphore.js';
import type { Storage } from '../copy/storage.js';
import { endingsOf } from '../merge/merged-rows.js';
import { endedBits, EndedRows } from '../read/ended-rows.js';
import { RowFinder } from '../state/row-finder.js';
import { Manifest } from './generated/snapshot.js';
import { IncomingSegments, releaseSpares, type Spares } from './incoming-segments.js';
import type { RecoveryTracker } from './recovery-tracker.js';
import { SNAPSHOT_VERSION } from './snapshot-sender.js';

export interface ReceivingCopy {
  readonly storage: Storage;
  readonly flusher: Flusher;
  readonly tracker: RecoveryTracker;
  readonly spares: Spares;
}

/** Stages a snapshot beside the copy's files. One commit point then makes it the copy's state. */
export class SnapshotReceiver implements SnapshotSink {
  readonly #copy: ReceivingCopy;
  readonly #position: Position;
  readonly #turn = new Semaphore(1);
  #incoming: { readonly manifest: Manifest; readonly segments: IncomingSegments } | undefined;

  constructor(copy: ReceivingCopy, position: Position) {
    this.#copy = copy;
    this.#position = position;
  }

  write(chunk: Uint8Array): Promise<void> {
    return this.#inTurn(async () => {
      const content = stripChecksum(chunk);
      if (!content) throw new Error('A chunk of a snapshot was damaged on its way');
      if (this.#incoming) return this.#incoming.segments.write(content);
      const { storage, spares, tracker } = this.#copy;
      const manifest = Manifest.decode(content);
      this.#checkFits(manifest);
      const segments = new IncomingSegments(storage, manifest.segments, spares, tracker);
      this.#incoming = { manifest, segments };
      tracker.begin(manifest);
    });
  }

  install(): Promise<void> {
    return this.#inTurn(async () => {
      assert(this.#incoming, 'a snapshot starts with its manifest');
      const { storage, flusher, tracker, spares } = this.#copy;
      const { manifest } = this.#incoming;
      const received = this.#incoming.segments.finish();
      const isHistory = manifest.historyFromSeqNo !== undefined;
      tracker.enter('installing');
      if (isHistory) await flusher.flush();
      await storage.exclusively(async () => {
        this.#checkFits(manifest);
        const kept = isHistory ? await this.#withEndings(received, manifest) : [];
        const segments = [...kept, ...received];
        const draft = { position: this.#position, header: manifest.header, segments };
        await storage.install(draft, !isHistory);
        flusher.reset();
      });
      releaseSpares(spares);
      tracker.enter('done');
    });
  }

  discard(): Promise<void> {
    return this.#turn.run(async () => this.#incoming?.segments.discard());
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    return this.#copy.storage.run(() => this.#turn.run(work));
  }

  #checkFits({ formatVersion, historyFromSeqNo }: Manifest): void {
    if (formatVersion !== SNAPSHOT_VERSION) {
      throw new Error(`A snapshot has the unknown format version ${formatVersion}`);
    }
    const { damage, contents } = this.#copy.storage;
    if (historyFromSeqNo === undefined) return;
    if (damage || historyFromSeqNo !== contents.header.nextSeqNo) {
      throw new Error('The copy has changed since it asked for the history that it lacks');
    }
  }

  /** The copy's own segments, in which the versions that the received operations ended have ended. */
  async #withEndings(
    received: readonly StoredSegment[],
    { header }: Manifest,
  ): Promise<StoredSegment[]> {
    const { contents, node } = this.#copy.storage;
    const { nextSeqNo } = contents.header;
    const segments = contents.commit.segments.map((segment) => ({
      ...segment,
      ended: EndedRows.fromBits(endedBits(segment.durableEnded, segment.rowCount)),
    }));
    const finder = new RowFinder(segments, [], node.readers);
    for (const { path } of received) {
      for (const seqNos of endingsOf(node.readers.get(path), nextSeqNo, 0, nextSeqNo)) {
        for (const seqNo of seqNos.sort((first, second) => first - second)) {
          assert(finder.findSeqNo(seqNo), 'history ends only versions that were live before it');
          finder.end();
        }
        await new Promise<void>((resolve) => node.clock.soon(resolve));
      }
    }
    return segments.map((segment) => asOfNow(segment, header.nextSeqNo));
  }
}
