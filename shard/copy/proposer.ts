import { type Clock, RaftError, type RaftGroup } from '../../raft/index.js';
import { EncodedBatch } from '../../values/index.js';
import type { Outcome, Proposal } from '../generated/commands.js';
import { type Action, ShardEntry } from '../state/generated/state.js';

/** Proposals share an entry until it is this large. */
const SHARED_ENTRY_BYTES = 128 * 1024;
const PROPOSAL_OVERHEAD_BYTES = 256;

/** The outcomes of an entry's proposals, or undefined if this copy was too damaged to apply it. */
export type EntryResult = readonly Outcome[] | undefined;

interface Waiting {
  readonly proposal: Proposal;
  readonly resolve: (outcome: Outcome) => void;
  readonly reject: (error: unknown) => void;
}

/** Turns proposals into stamped entries. Those that arrive in one turn of the event loop share one. */
export class Proposer {
  readonly #group: RaftGroup<EntryResult>;
  readonly #clock: Clock;
  #waiting: Waiting[] = [];
  #waitingBytes = 0;

  constructor(group: RaftGroup<EntryResult>, clock: Clock) {
    this.#group = group;
    this.#clock = clock;
  }

  propose(proposal: Proposal): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      const { command } = proposal;
      // A batch that cannot be read must fail here: in the log it would stop every copy.
      const batch = command.kind === 'write' ? new EncodedBatch(command.batch) : undefined;
      if (this.#waiting.push({ proposal, resolve, reject }) === 1) {
        this.#clock.soon(() => this.#sendWaiting());
      }
      this.#waitingBytes += (batch?.bytes.length ?? 0) + PROPOSAL_OVERHEAD_BYTES;
      if (this.#waitingBytes >= SHARED_ENTRY_BYTES) this.#sendWaiting();
    });
  }

  /** Applying raises a stamp that is below the one before it, so time never goes back. */
  async send(action: Action): Promise<readonly Outcome[]> {
    const timeMs = Math.max(0, Math.floor(this.#clock.wallMs()));
    const outcomes = await this.#group.propose(ShardEntry.encode({ timeMs, action }));
    if (outcomes) return outcomes;
    throw new RaftError('outcomeUnknown', `This copy of shard ${this.#group.id} is damaged`);
  }

  #sendWaiting(): void {
    const waiting = this.#waiting;
    if (waiting.length === 0) return;
    this.#waiting = [];
    this.#waitingBytes = 0;
    this.send({ kind: 'propose', proposals: waiting.map(({ proposal }) => proposal) }).then(
      (outcomes) => waiting.forEach(({ resolve }, at) => resolve(outcomes[at]!)),
      (error: unknown) => waiting.forEach(({ reject }) => reject(error)),
    );
  }
}
