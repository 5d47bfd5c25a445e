import type { GroupId } from '../../../raft/index.js';
import { type Outcome, type Proposal, ShardEntry } from '../../../shard/index.js';
import type { Trace } from '../trace.js';
import { canonicalText, type Report } from './violation.js';

/** Follows the shards' committed entries, and checks that each proposal has one outcome. */
export class ShardHistory {
  readonly #trace: Trace;
  readonly #report: Report;
  readonly #outcomes = new Map<string, string>();
  readonly #expiredLeases = new Set<string>();

  constructor(trace: Trace, report: Report) {
    this.#trace = trace;
    this.#report = report;
  }

  /** To be called once for each entry. */
  add(node: string, shard: GroupId, command: Uint8Array, outcomes: readonly Outcome[]): void {
    const { action } = ShardEntry.decode(command);
    if (action.kind === 'propose') {
      action.proposals.forEach((each, place) => this.#check(node, shard, each, outcomes[place]!));
    }
    for (const { holder, state } of action.kind === 'retain' ? action.copies : []) {
      const lease = `of ${holder} in shard ${shard}`;
      if (state !== 'expired') this.#expiredLeases.delete(lease);
      else if (!this.#expiredLeases.has(lease)) {
        this.#expiredLeases.add(lease);
        this.#trace.event('lease expired', node, lease);
      }
    }
  }

  #check(node: string, shard: GroupId, { sender, boot, serial }: Proposal, outcome: Outcome): void {
    const name = `proposal ${serial} of ${sender}, boot ${boot}, to shard ${shard}`;
    const first = this.#outcomes.get(name);
    if (first !== undefined) this.#trace.event('proposal retried', node, name);
    if (outcome.kind === 'fenced') this.#trace.event('proposal fenced', node, name);
    // A stale copy has no effect, and may follow any outcome.
    if (outcome.kind === 'stale') return;
    const text = canonicalText(outcome);
    if (first === undefined) this.#outcomes.set(name, text);
    else if (first !== text)
      this.#report('appliedTwice', `The ${name} gave ${first}, then ${text}`);
  }
}
