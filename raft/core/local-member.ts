import type { Message } from './generated/messages.js';
import type { MemberLog } from './member-log.js';
import type { MemberId } from './membership.js';
import type { CoreLimits, Surroundings } from './surroundings.js';

/** More than this waits only on a stalled disk, and Raft recovers from lost messages. */
const MAX_HELD_MESSAGES = 256;

/** What a member keeps whatever its role. */
export class LocalMember {
  readonly id: MemberId;
  readonly log: MemberLog;
  readonly limits: CoreLimits;
  readonly surroundings: Surroundings;
  /** Its state machine is damaged, or lies before the start of the log. */
  rebuilding: boolean;
  #held: { to: MemberId; term: number; message: Message }[] = [];

  constructor(id: MemberId, log: MemberLog, limits: CoreLimits, surroundings: Surroundings) {
    this.id = id;
    this.log = log;
    this.limits = limits;
    this.surroundings = surroundings;
    this.rebuilding = log.appliedIndex < log.firstIndex - 1;
  }

  get canLead(): boolean {
    return !this.rebuilding && this.surroundings.canLead();
  }

  /** Nothing leaves until the term and the vote are on disk, so a crash takes back no promise. */
  send(to: MemberId, message: Message): void {
    const { term, voteIsSynced } = this.log;
    if (voteIsSynced) this.surroundings.send(to, term, message);
    else if (this.#held.length < MAX_HELD_MESSAGES) this.#held.push({ to, term, message });
  }

  releaseHeldMessages(): void {
    if (this.#held.length === 0 || !this.log.voteIsSynced) return;
    for (const { to, term, message } of this.#held) this.surroundings.send(to, term, message);
    this.#held = [];
  }

  /** Between one and two election timeouts, so that members rarely campaign together. */
  randomTimeoutTicks(): number {
    return Math.floor(this.limits.electionTicks * (1 + this.surroundings.random()));
  }
}
