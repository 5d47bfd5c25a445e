import type { HistoryRecord, Lease, Mark, Retain, SetLease } from './generated/state.js';

const MAX_MARKS = 64;

/** The replicated facts about a shard's past: how much of it is retained, and for whom. */
export class History {
  #fromSeqNo: number;
  #fromMs: number;
  #copyLeases: readonly Lease[];
  #namedLeases: readonly Lease[];
  #leasesVersion: number;
  #truncateSeqNos: readonly number[];
  /** A sample of the retained writes, which always has the last. */
  readonly #marks: Mark[];

  constructor(record: HistoryRecord) {
    this.#fromSeqNo = record.fromSeqNo;
    this.#fromMs = record.fromMs;
    this.#copyLeases = record.copyLeases;
    this.#namedLeases = record.namedLeases;
    this.#leasesVersion = record.leasesVersion;
    this.#truncateSeqNos = record.truncateSeqNos;
    this.#marks = [...record.marks];
  }

  get fromSeqNo(): number {
    return this.#fromSeqNo;
  }

  /** No row below this is live: it follows the last truncate. */
  get liveFromSeqNo(): number {
    return (this.#truncateSeqNos.at(-1) ?? -1) + 1;
  }

  noteWrite(mark: Mark): void {
    const marks = this.#marks;
    if (marks.push(mark) <= MAX_MARKS) return;
    const gapWithout = (at: number): number =>
      marks[at + 1]!.nextSeqNo - (marks[at - 1]?.nextSeqNo ?? this.#fromSeqNo);
    let leastMissed = 0;
    let smallestGap = Infinity;
    for (let at = 0; at < MAX_MARKS; at++) {
      const gap = gapWithout(at);
      if (gap > smallestGap) continue;
      leastMissed = at;
      smallestGap = gap;
    }
    marks.splice(leastMissed, 1);
  }

  noteTruncate(seqNo: number): void {
    this.#truncateSeqNos = [...this.#truncateSeqNos, seqNo];
  }

  retain({ copies, windowSeqNo }: Retain): void {
    this.#copyLeases = copies;
    this.#leasesVersion++;
    const lowest = lowestLease([...copies, ...this.#namedLeases], windowSeqNo);
    // History starts at a mark, so that its start is known as a time too.
    const passed = this.#marks.findLastIndex((mark) => mark.nextSeqNo <= lowest);
    const start = this.#marks.splice(0, passed + 1).at(-1);
    if (!start) return;
    this.#fromSeqNo = start.nextSeqNo;
    this.#fromMs = start.timeMs;
    const lastForgotten = this.#truncateSeqNos.findLastIndex((seqNo) => seqNo < start.nextSeqNo);
    this.#truncateSeqNos = this.#truncateSeqNos.slice(Math.max(0, lastForgotten));
  }

  setLease({ holder, retainedSeqNo }: SetLease, timeMs: number): void {
    const leases = this.#namedLeases.filter((lease) => lease.holder !== holder);
    if (retainedSeqNo !== undefined) {
      const possible = Math.max(retainedSeqNo, this.#fromSeqNo);
      leases.push({ holder, retainedSeqNo: possible, state: 'inContact', renewedMs: timeMs });
    }
    this.#namedLeases = leases;
    this.#leasesVersion++;
  }

  toRecord(): HistoryRecord {
    return {
      fromSeqNo: this.#fromSeqNo,
      fromMs: this.#fromMs,
      copyLeases: this.#copyLeases,
      namedLeases: this.#namedLeases,
      leasesVersion: this.#leasesVersion,
      marks: [...this.#marks],
      truncateSeqNos: this.#truncateSeqNos,
    };
  }
}

export function lowestLease(leases: readonly Lease[], windowSeqNo: number): number {
  const held = leases.filter((lease) => lease.state !== 'expired');
  return Math.min(windowSeqNo, ...held.map((lease) => lease.retainedSeqNo));
}

/** Rows below this were ended by a truncate that is itself no longer retained. */
export function forgottenBelow({ truncateSeqNos, fromSeqNo }: HistoryRecord): number {
  return (truncateSeqNos.findLast((seqNo) => seqNo < fromSeqNo) ?? -1) + 1;
}
