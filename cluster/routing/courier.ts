import { type GroupId, type NodeId, RaftError, type RaftFailure } from '../../raft/index.js';
import { type Codec, isSqlError, SqlError } from '../../values/index.js';
import type { Transport } from '../transport/transport-interface.js';
import { INTERRUPTED, type Patience, race } from '../waiting.js';
import { ProposalReply } from './generated/messages.js';
import type { LeaderDirectory } from './leader-directory.js';

export interface CourierOptions<Request, Result> {
  readonly service: string;
  readonly requestCodec: Codec<Request>;
  readonly resultCodec: Codec<Result>;
  /** Proposes to this node's member, or gives undefined if it has none. */
  readonly propose: (request: Request) => Promise<Result> | undefined;
  readonly transport: Transport;
  readonly leaders: LeaderDirectory;
  readonly stopping: AbortSignal;
}

export interface Delivery<Request> {
  readonly group: GroupId;
  readonly request: Request;
  readonly patience: Patience;
  readonly signal: AbortSignal | undefined;
  /** Whether the group no longer exists. */
  readonly isGone?: () => boolean;
}

/** Only after `outcomeUnknown` may the proposal have an effect. */
export type DeliveryFailure = 'noLeader' | 'diskFull' | 'gone' | 'outcomeUnknown';

type Attempt<Result> = { readonly result: Result } | RaftFailure;

/**
 * Brings a proposal to its group's leader, and sends it again until it has a result. The group's
 * state machine recognizes a repeated proposal, and gives the first one's result.
 */
export class Courier<Request, Result> {
  readonly #options: CourierOptions<Request, Result>;

  constructor(options: CourierOptions<Request, Result>) {
    this.#options = options;
    options.transport.handle(options.service, async (bytes) => {
      const attempt = await this.#proposeHere(options.requestCodec.decode(bytes));
      if (typeof attempt === 'string') return ProposalReply.encode({ failure: attempt });
      const result = options.resultCodec.encode(attempt.result);
      return ProposalReply.encode({ result, failure: 'notLeader' });
    });
  }

  async deliver(delivery: Delivery<Request>): Promise<{ result: Result } | DeliveryFailure> {
    const { group, patience, signal, isGone } = delivery;
    const { leaders, stopping } = this.#options;
    let uncertain = false;
    let diskFull = false;
    signal?.throwIfAborted();
    try {
      for (let known = leaders.known(group); !stopping.aborted; known = undefined) {
        const leader = known ?? (await race(leaders.search(group), signal, patience.end));
        if (leader === INTERRUPTED) break;
        if (leader !== undefined) {
          const wasUncertain: boolean = uncertain;
          uncertain = true;
          const attempt = await this.#attempt(leader, delivery);
          if (typeof attempt !== 'string') return attempt;
          uncertain = wasUncertain || attempt === 'outcomeUnknown';
          diskFull = attempt === 'diskFull';
        }
        if (isGone?.()) return uncertain ? 'outcomeUnknown' : 'gone';
        if (!(await patience.pause(signal))) break;
      }
    } catch (error) {
      throw uncertain ? withDoubt(error) : error;
    }
    if (uncertain) return 'outcomeUnknown';
    return diskFull ? 'diskFull' : 'noLeader';
  }

  async #attempt(leader: NodeId, delivery: Delivery<Request>): Promise<Attempt<Result>> {
    const { group, request, patience, signal } = delivery;
    const { transport, leaders } = this.#options;
    if (!transport.isAlive(leader)) return 'notLeader';
    const attempt = await (leader === transport.localNode
      ? race(this.#proposeHere(request), signal, patience.end)
      : race(
          this.#forward(leader, request),
          signal,
          patience.end,
          leaders.succession(group, leader),
        ));
    return attempt === INTERRUPTED ? 'outcomeUnknown' : attempt;
  }

  async #proposeHere(request: Request): Promise<Attempt<Result>> {
    try {
      const proposed = this.#options.propose(request);
      return proposed === undefined ? 'notLeader' : { result: await proposed };
    } catch (error) {
      if (error instanceof RaftError) return error.failure;
      throw error;
    }
  }

  async #forward(leader: NodeId, request: Request): Promise<Attempt<Result>> {
    const { transport, service, requestCodec, resultCodec } = this.#options;
    try {
      const reply = await transport.call(leader, service, requestCodec.encode(request));
      const { result, failure } = ProposalReply.decode(reply);
      return result === undefined ? failure : { result: resultCodec.decode(result) };
    } catch (error) {
      if (isSqlError(error, 'overloaded')) return 'busy';
      if (isSqlError(error, 'nodeUnavailable')) return 'outcomeUnknown';
      throw error;
    }
  }
}

/** A client would take a cancelled statement for one that has been undone. */
function withDoubt(error: unknown): unknown {
  if (!isSqlError(error, 'cancelled')) return error;
  const doubt = 'A write had been sent, and may or may not take effect';
  return new SqlError('cancelled', `${error.message}. ${doubt}`);
}
