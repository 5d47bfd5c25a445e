import type { Outcome, Proposal } from '../generated/commands.js';
import type { SenderRecord } from './generated/state.js';

/** Ten times as long as a sender retries. */
export const OUTCOME_LIFETIME_MS = 300_000;

const STALE: Outcome = { kind: 'stale' };

interface Sender {
  readonly boot: number;
  lowWaterMark: number;
  lastSeenMs: number;
  /** By serial, in the order of applying. */
  readonly outcomes: Map<number, Outcome>;
}

/**
 * Makes each proposal take effect at most once. Forgetting an outcome always raises the sender's
 * low-water mark past it, and the mark is never forgotten, so this does not rest on any clock.
 */
export class Outcomes {
  readonly #senders = new Map<string, Sender>();

  constructor(records: readonly SenderRecord[]) {
    for (const { sender, outcomes, ...rest } of records) {
      const bySerial = new Map(outcomes.map(({ serial, outcome }) => [serial, outcome]));
      this.#senders.set(sender, { ...rest, outcomes: bySerial });
    }
  }

  /** Runs the proposal unless it has run before, and gives its one outcome. */
  once(proposal: Proposal, nowMs: number, run: () => Outcome): Outcome {
    let sender = this.#senders.get(proposal.sender);
    if (!sender || sender.boot < proposal.boot) {
      sender = { boot: proposal.boot, lowWaterMark: 0, lastSeenMs: nowMs, outcomes: new Map() };
      this.#senders.set(proposal.sender, sender);
    }
    if (proposal.boot < sender.boot || proposal.serial < sender.lowWaterMark) return STALE;
    sender.lastSeenMs = nowMs;
    if (proposal.lowWaterMark > sender.lowWaterMark) raiseMark(sender, proposal.lowWaterMark);
    let outcome = sender.outcomes.get(proposal.serial);
    if (!outcome) sender.outcomes.set(proposal.serial, (outcome = run()));
    return outcome;
  }

  expire(nowMs: number): void {
    for (const sender of this.#senders.values()) {
      if (sender.outcomes.size === 0 || nowMs - sender.lastSeenMs < OUTCOME_LIFETIME_MS) continue;
      let mark = sender.lowWaterMark;
      for (const serial of sender.outcomes.keys()) mark = Math.max(mark, serial + 1);
      raiseMark(sender, mark);
    }
  }

  toRecords(): SenderRecord[] {
    return Array.from(this.#senders, ([sender, { outcomes, ...rest }]) => ({
      sender,
      ...rest,
      outcomes: Array.from(outcomes, ([serial, outcome]) => ({ serial, outcome })),
    }));
  }
}

function raiseMark(sender: Sender, mark: number): void {
  sender.lowWaterMark = mark;
  // Serials arrive nearly in order. One that came late goes once the mark passes those before it.
  for (const serial of sender.outcomes.keys()) {
    if (serial >= mark) return;
    sender.outcomes.delete(serial);
  }
}
