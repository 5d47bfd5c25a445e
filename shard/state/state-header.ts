import { NO_BYTES, type ColumnId } from '../../values/index.js';
import { HeaderRecord } from './generated/state.js';
import { History } from './history.js';
import { Outcomes } from './outcomes.js';

/** The most that one entry can age an outcome, so that a jump of the clock expires none. */
const MAX_STEADY_STEP_MS = 10_000;

export const EMPTY_HEADER: HeaderRecord = HeaderRecord.decode(NO_BYTES);

/** A `HeaderRecord` that entries are applied to. */
export class StateHeader {
  nextSeqNo: number;
  liveRowCount: number;
  keyColumns: readonly ColumnId[];
  columnCeiling: ColumnId;
  primaryTerm: number;
  lastWriteRaftTerm: number;
  lastWriteMs: number;
  timeMs: number;
  steadyMs: number;
  fenceEpoch: number;
  nextTruncateEpoch: number;
  readonly outcomes: Outcomes;
  readonly history: History;

  constructor(record: HeaderRecord) {
    this.nextSeqNo = record.nextSeqNo;
    this.liveRowCount = record.liveRowCount;
    this.keyColumns = record.keyColumns;
    this.columnCeiling = record.columnCeiling;
    this.primaryTerm = record.primaryTerm;
    this.lastWriteRaftTerm = record.lastWriteRaftTerm;
    this.lastWriteMs = record.lastWriteMs;
    this.timeMs = record.timeMs;
    this.steadyMs = record.steadyMs;
    this.fenceEpoch = record.fenceEpoch;
    this.nextTruncateEpoch = record.nextTruncateEpoch;
    this.outcomes = new Outcomes(record.senders);
    this.history = new History(record.history);
  }

  advanceTime(stampMs: number): void {
    if (stampMs <= this.timeMs) return;
    this.steadyMs += Math.min(stampMs - this.timeMs, MAX_STEADY_STEP_MS);
    this.timeMs = stampMs;
    this.outcomes.expire(this.steadyMs);
  }

  beginWrite(raftTerm: number): void {
    if (raftTerm !== this.lastWriteRaftTerm) this.primaryTerm++;
    this.lastWriteRaftTerm = raftTerm;
    this.lastWriteMs = this.timeMs;
  }

  toRecord(): HeaderRecord {
    return {
      nextSeqNo: this.nextSeqNo,
      liveRowCount: this.liveRowCount,
      keyColumns: this.keyColumns,
      columnCeiling: this.columnCeiling,
      primaryTerm: this.primaryTerm,
      lastWriteRaftTerm: this.lastWriteRaftTerm,
      lastWriteMs: this.lastWriteMs,
      timeMs: this.timeMs,
      steadyMs: this.steadyMs,
      fenceEpoch: this.fenceEpoch,
      nextTruncateEpoch: this.nextTruncateEpoch,
      senders: this.outcomes.toRecords(),
      history: this.history.toRecord(),
    };
  }
}
