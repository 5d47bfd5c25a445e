import type { RaftCore } from '../core/raft-core.js';
import type { StateMachine } from './group.js';

/** How much of the log before the durable position is kept for members that lag. */
const RETAINED_BYTES = 64 * 2 ** 20;
/** How often in a row the log must ask for its files before a follower in contact is cut off. */
const PATIENT_REQUESTS = 30;

/** Decides how much of one group's log may go. */
export class LogTrimmer {
  readonly #core: RaftCore;
  readonly #machine: StateMachine<unknown>;
  #refusedRequests = 0;

  constructor(core: RaftCore, machine: StateMachine<unknown>) {
    this.#core = core;
    this.#machine = machine;
  }

  /** Followers keep what others lack too, since any of them may be the next leader. */
  trimWhatNobodyNeeds(): void {
    const { log } = this.#core;
    if (this.#limit < log.firstIndex) return;
    const averageBytes = log.sizeBytes / (log.lastIndex - log.firstIndex + 1);
    const affordable = Math.floor(RETAINED_BYTES / Math.max(1, averageBytes));
    this.#trim(Math.max(this.#core.replicatedIndex, this.#limit - affordable));
  }

  /** For a group that pins old files. A follower that is catching up gets some time to. */
  trimForSpace(): void {
    const followers = [...(this.#core.leadership?.followers.values() ?? [])];
    const needed = followers.filter(({ inContact }) => inContact).map((each) => each.matchIndex);
    const index = this.#refusedRequests < PATIENT_REQUESTS ? Math.min(...needed) : Infinity;
    this.#refusedRequests = index < this.#core.log.firstIndex ? this.#refusedRequests + 1 : 0;
    this.#trim(index);
  }

  trimAll(): void {
    this.#trim(Infinity);
  }

  /** While a snapshot is being installed, the state machine is ahead of the core. */
  get #limit(): number {
    if (this.#core.rebuilding) return 0;
    return Math.min(this.#machine.durable.index, this.#core.log.appliedIndex);
  }

  #trim(index: number): void {
    this.#core.log.trim(Math.min(index, this.#limit));
  }
}
