import type { Clock } from '../../raft/index.js';
import type { RecoveryProgress, RecoveryStats } from '../shard-stats.js';
import type { Manifest } from './generated/snapshot.js';

const NOTHING: RecoveryProgress = { total: 0, reused: 0, recovered: 0 };
const FROM_LOG: RecoveryStats = {
  source: 'log',
  stage: 'done',
  totalTimeMs: 0,
  operations: 0,
  files: NOTHING,
  bytes: NOTHING,
};

/** Keeps the account of how a copy caught up. */
export class RecoveryTracker {
  readonly #clock: Clock;
  readonly #openedAtWallMs: number;
  #startMs: number;
  #stats = FROM_LOG;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#openedAtWallMs = clock.wallMs();
    this.#startMs = clock.monotonicMs();
  }

  get stats(): RecoveryStats {
    return this.#stats;
  }

  get isUnderWay(): boolean {
    return this.#stats.stage !== 'done';
  }

  /** An entry counts as replayed if it was written before the copy was opened. */
  noteEntry(timeMs: number, operations: number): void {
    // A snapshot was broken off, and the log has served instead.
    if (this.isUnderWay) this.#update(FROM_LOG);
    if (timeMs > this.#openedAtWallMs || this.#stats.source !== 'log') return;
    this.#update({ operations: this.#stats.operations + operations });
  }

  begin({ header, historyFromSeqNo, segments }: Manifest): void {
    const reused = segments.filter((segment) => segment.reused);
    const bytes = (some: typeof segments) =>
      some.reduce((sum, each) => sum + each.record.sizeBytes, 0);
    this.#startMs = this.#clock.monotonicMs();
    this.#update({
      source: historyFromSeqNo === undefined ? 'files' : 'history',
      stage: 'receiving',
      operations: historyFromSeqNo === undefined ? 0 : header.nextSeqNo - historyFromSeqNo,
      files: { total: segments.length, reused: reused.length, recovered: 0 },
      bytes: { total: bytes(segments), reused: bytes(reused), recovered: 0 },
    });
  }

  noteReceived(what: 'files' | 'bytes', count: number): void {
    const progress = this.#stats[what];
    this.#update({ [what]: { ...progress, recovered: progress.recovered + count } });
  }

  enter(stage: RecoveryStats['stage']): void {
    this.#update({ stage });
  }

  #update(change: Partial<RecoveryStats>): void {
    const totalTimeMs = this.#clock.monotonicMs() - this.#startMs;
    this.#stats = { ...this.#stats, ...change, totalTimeMs };
  }
}
