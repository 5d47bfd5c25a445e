import type { MemberId } from './membership.js';

/** Requesters ask again, so a leader that cannot answer may forget the oldest requests. */
const MAX_PENDING_READS = 4096;

export interface PendingRead {
  readonly requester: MemberId;
  readonly id: number;
  readonly index: number;
  readonly round: number;
}

/**
 * Reads that wait for a majority to confirm the leader. Heartbeats carry the number of the latest
 * round, and a read counts only answers to a round that began after it arrived. No repeated request
 * or late answer can therefore confirm it.
 */
export class ReadRounds {
  #round = 0;
  readonly #pending: PendingRead[] = [];

  get round(): number {
    return this.#round;
  }

  get isEmpty(): boolean {
    return this.#pending.length === 0;
  }

  add(requester: MemberId, id: number, index: number): void {
    if (this.#pending.length === MAX_PENDING_READS) this.#pending.shift();
    this.#pending.push({ requester, id, index, round: this.#round + 1 });
  }

  /** Begins one round for all the reads that have arrived since the last, if there are any. */
  beginRound(): boolean {
    if (this.isEmpty || this.#pending.at(-1)!.round <= this.#round) return false;
    this.#round++;
    return true;
  }

  takeConfirmed(round: number): PendingRead[] {
    const waiting = this.#pending.findIndex((read) => read.round > round);
    return this.#pending.splice(0, waiting < 0 ? this.#pending.length : waiting);
  }
}
