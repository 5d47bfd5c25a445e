import type { GroupId, Position } from '../../raft/index.js';
import { WriteBuffer } from '../buffer/write-buffer.js';
import type { Commit, StoredSegment } from '../commit/commit.js';
import type { ShardView } from '../read/shard-view.js';
import { StateHeader } from './state-header.js';

/**
 * A copy's state in memory: its last commit, and what has been applied on top of it. No segment or
 * buffer has rows on both sides of the last truncate, so a truncate ends them whole.
 */
export class Contents {
  readonly #shard: GroupId;
  readonly #name: string;
  #commit: Commit;
  #header: StateHeader;
  #applied: Position;
  #buffers: WriteBuffer[] = [];
  #openBuffer: WriteBuffer | undefined;
  #view: ShardView | undefined;
  #installs = 0;

  /** The name must tell this copy from all others in the process. */
  constructor(shard: GroupId, name: string, commit: Commit) {
    this.#shard = shard;
    this.#name = name;
    this.#commit = commit;
    this.#header = new StateHeader(commit.header);
    this.#applied = commit.position;
  }

  get commit(): Commit {
    return this.#commit;
  }

  get header(): StateHeader {
    return this.#header;
  }

  get applied(): Position {
    return this.#applied;
  }

  /** Oldest first. */
  get buffers(): readonly WriteBuffer[] {
    return this.#buffers;
  }

  get bufferBytes(): number {
    return this.#buffers.reduce((sum, buffer) => sum + buffer.bytes, 0);
  }

  get liveSegments(): readonly StoredSegment[] {
    return this.#sinceTruncate(this.#commit.segments);
  }

  get liveBuffers(): readonly WriteBuffer[] {
    return this.#sinceTruncate(this.#buffers);
  }

  /** The buffer that takes the next operation. */
  openBuffer(): WriteBuffer {
    if (!this.#openBuffer) {
      this.#openBuffer = new WriteBuffer(`${this.#name}/${this.#installs}`, this.#header.nextSeqNo);
      this.#buffers.push(this.#openBuffer);
    }
    return this.#openBuffer;
  }

  /** Later operations go to a new buffer. Rows of the old ones can still end. */
  sealBuffer(): void {
    this.#openBuffer = undefined;
  }

  /** Call it after each entry. */
  advance(position: Position): void {
    this.#applied = position;
    this.#view = undefined;
  }

  /** Moves to a commit of the same operations, whose segments replace the `flushed` buffers. */
  adopt(commit: Commit, flushed: readonly WriteBuffer[] = []): void {
    this.#commit.files.release();
    this.#commit = commit;
    this.#buffers = this.#buffers.filter((buffer) => !flushed.includes(buffer));
    this.#view = undefined;
  }

  /** Replaces everything with a snapshot. */
  install(commit: Commit): void {
    this.adopt(commit, this.#buffers);
    this.sealBuffer();
    this.#installs++;
    this.#header = new StateHeader(commit.header);
    this.#applied = commit.position;
  }

  /** Frees the buffers of a copy that will not be read again before a snapshot is installed. */
  dropBuffers(): void {
    this.#buffers = [];
    this.#view = undefined;
    this.sealBuffer();
  }

  view(): ShardView {
    return (this.#view ??= {
      shard: this.#shard,
      seqNoCeiling: this.#header.nextSeqNo,
      columnCeiling: this.#header.columnCeiling,
      liveRowCount: this.#header.liveRowCount,
      segments: this.liveSegments.map(({ path, generation, rowCount, ended }) => ({
        path,
        generation,
        rowCount,
        ended: ended.view(),
      })),
      buffers: this.liveBuffers.map((buffer) => buffer.view()),
    });
  }

  #sinceTruncate<Part extends { firstSeqNo: number }>(parts: readonly Part[]): readonly Part[] {
    const { liveFromSeqNo } = this.#header.history;
    const isLive = (part: Part): boolean => part.firstSeqNo >= liveFromSeqNo;
    return parts.length === 0 || isLive(parts[0]!) ? parts : parts.filter(isLive);
  }
}
