import type { Election, VoteReply } from './generated/messages.js';
import type { LocalMember } from './local-member.js';
import { hasQuorum, type MemberId, votersOf } from './membership.js';

/** One round of asking for pre-votes or votes. It ends by winning, timing out or meeting a leader. */
export class Candidate {
  readonly role: 'preCandidate' | 'candidate';
  readonly leader = undefined;
  readonly quiet = false;
  readonly #self: LocalMember;
  readonly #election: Election;
  readonly #urgent: boolean;
  readonly #granted: Set<MemberId>;
  #remainingTicks: number;

  /** An urgent candidate asks again every tick: the others are about to notice what it knows. */
  constructor(self: LocalMember, election: Election, urgent: boolean) {
    this.role = election === 'preVote' ? 'preCandidate' : 'candidate';
    this.#self = self;
    this.#election = election;
    this.#urgent = urgent;
    this.#granted = new Set([self.id]);
    this.#remainingTicks = self.randomTimeoutTicks();
    // The requests are held until this vote is synced, so no answer can add to an unsynced vote.
    if (election !== 'preVote') self.log.setVote(self.log.term + 1, self.id);
    this.#ask();
  }

  get hasWon(): boolean {
    return hasQuorum(this.#self.log.membership, (voter) => this.#granted.has(voter));
  }

  /** Gives true when it is time for another election. */
  tick(): boolean {
    if (--this.#remainingTicks <= 0) return true;
    if (this.#urgent) this.#ask();
    return false;
  }

  count(voter: MemberId, { granted, election, requestTerm }: VoteReply): void {
    if (granted && election === this.#election && requestTerm === this.#self.log.term) {
      this.#granted.add(voter);
    }
  }

  #ask(): void {
    const { lastIndex, lastTerm, membership } = this.#self.log;
    const request = { kind: 'voteRequest', election: this.#election, lastIndex, lastTerm } as const;
    for (const voter of votersOf(membership)) {
      if (!this.#granted.has(voter)) this.#self.send(voter, request);
    }
  }
}
