import type { MemberId } from '../../raft/index.js';
import type { ShardOptions } from '../shard-options.js';
import type { HistoryRecord, Lease, Mark, Retain } from './generated/state.js';
import { lowestLease } from './history.js';

export interface CopyStatus {
  readonly member: MemberId;
  readonly durableIndex: number;
  readonly inContact: boolean;
}

export interface LeasePlan {
  /** What the leader should propose now, if anything. */
  readonly retain: Retain | undefined;
  /** Whether a copy's next flush or return could change the plan. */
  readonly awaitsCopies: boolean;
  /** When time alone next could; Infinity for never. */
  readonly dueMs: number;
}

/** Decides how a leader moves the leases. */
export function planLeases(
  history: HistoryRecord,
  copies: readonly CopyStatus[],
  options: Pick<ShardOptions, 'retentionLeasePeriodMs' | 'historyRetentionMs'>,
  nowMs: number,
): LeasePlan {
  const { marks, copyLeases, namedLeases } = history;
  const seqNoAt = (isPast: (mark: Mark) => boolean): number =>
    marks.findLast(isPast)?.nextSeqNo ?? history.fromSeqNo;
  const leases = copies.map((copy) => {
    const old = copyLeases.find((lease) => lease.holder === copy.member);
    const durableSeqNo = seqNoAt((mark) => mark.index <= copy.durableIndex);
    return nextLease(old, copy, durableSeqNo, nowMs, options.retentionLeasePeriodMs);
  });
  const windowStartMs =
    options.historyRetentionMs > 0 ? nowMs - options.historyRetentionMs : Infinity;
  const windowSeqNo = seqNoAt((mark) => mark.timeMs <= windowStartMs);
  const firstMark = marks[0];
  const moves =
    firstMark && firstMark.nextSeqNo <= lowestLease([...leases, ...namedLeases], windowSeqNo);
  const differs =
    leases.length !== copyLeases.length || leases.some((lease) => !copyLeases.includes(lease));
  const nextInWindow = marks.find((mark) => mark.timeMs > windowStartMs);
  const absent = leases.filter((lease) => lease.state === 'absent');
  return {
    retain: moves || differs ? { copies: leases, windowSeqNo } : undefined,
    awaitsCopies: lowestLease(leases, Infinity) < seqNoAt(() => true),
    dueMs: Math.min(
      (nextInWindow?.timeMs ?? Infinity) + options.historyRetentionMs,
      ...absent.map((lease) => lease.renewedMs + options.retentionLeasePeriodMs),
    ),
  };
}

/** Gives the old lease itself if it stays as it is. */
function nextLease(
  old: Lease | undefined,
  { member, inContact }: CopyStatus,
  durableSeqNo: number,
  nowMs: number,
  periodMs: number,
): Lease {
  if (old && old.state !== 'inContact' && !inContact) {
    const expires = old.state === 'absent' && nowMs - old.renewedMs >= periodMs;
    return expires ? { ...old, state: 'expired' } : old;
  }
  // A new leader has not heard yet how far its followers are.
  const retainedSeqNo = Math.max(durableSeqNo, old?.retainedSeqNo ?? 0);
  const state = inContact ? 'inContact' : 'absent';
  if (old?.state === state && old.retainedSeqNo === retainedSeqNo) return old;
  return { holder: member, retainedSeqNo, state, renewedMs: nowMs };
}
