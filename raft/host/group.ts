import type { Membership, Position } from '../generated/position.js';

export type GroupId = number;
export type NodeId = string;
export type MemberId = string;

/** A member ID is its node's ID, alone or with a number that tells that node's copies apart. */
export function memberId(node: NodeId, incarnation: number): MemberId {
  return `${node}/${incarnation}`;
}

export function nodeOfMember(member: MemberId): NodeId {
  const slash = member.indexOf('/');
  return slash < 0 ? member : member.slice(0, slash);
}

/**
 * Where the founders of a group start. It lies past the start of the log, so that every member
 * who joins later, at `EMPTY_POSITION`, is sent a snapshot and learns the membership from it.
 */
export function foundingPosition(voters: readonly MemberId[]): Position {
  return { index: 1, term: 1, membership: { voters, outgoingVoters: [], learners: [] } };
}

export const EMPTY_POSITION: Position = {
  index: 0,
  term: 0,
  membership: { voters: [], outgoingVoters: [], learners: [] },
};

/** What a group's log materializes into. */
export interface StateMachine<Result> {
  /** The last entry applied. At start-up it equals `durable`. */
  readonly applied: Position;
  /** The position that a restart would find. The host may trim the log up to it. */
  readonly durable: Position;
  /**
   * Applies a committed entry that is also synced locally, so a commit point can never pass the
   * synced log. It must be deterministic. A throw stops the node.
   */
  apply(command: Uint8Array, position: Position): Result;
  /** Moves past an entry without a command: a new leader's first, or a change of membership. */
  skip(position: Position): void;
  /** While this is true the host applies nothing, which slows writers down. */
  readonly busy: boolean;
  /** Makes `durable` reach `applied`, so that the log can give up its old files. */
  checkpoint(): Promise<void>;
  /** On the receiver: what it already has, so that the sender can leave that out. */
  describeHoldings(): Uint8Array;
  /** On the leader: a snapshot at `applied` or earlier, and no earlier than `durable`. */
  createSnapshot(receiver: MemberId, holdings: Uint8Array): Promise<SnapshotSource>;
  /** On the receiver. The host applies nothing until the sink is installed or discarded. */
  receiveSnapshot(position: Position): SnapshotSink;
}

export interface SnapshotSource {
  readonly position: Position;
  /** The next chunk, of at most about a megabyte, or undefined at the end. */
  next(): Promise<Uint8Array | undefined>;
  close(): void;
}

/** Takes each chunk once and in order. The copy keeps its old state until `install` succeeds. */
export interface SnapshotSink {
  write(chunk: Uint8Array): Promise<void>;
  /** Durably and atomically replaces the state; `applied` and `durable` become the snapshot's. */
  install(): Promise<void>;
  discard(): Promise<void>;
}

export type RaftFailure =
  /** Nothing was appended. `leader` is the one to ask, if known. */
  | 'notLeader'
  /** Nothing was appended: the backlog is full, or a transfer or membership change is under way. */
  | 'busy'
  /** Nothing was appended: there is no room for the log. */
  | 'diskFull'
  /** The entry was appended, but this member can no longer tell whether it will commit. */
  | 'outcomeUnknown';

export class RaftError extends Error {
  readonly failure: RaftFailure;
  readonly leader: MemberId | undefined;

  constructor(failure: RaftFailure, message: string, leader?: MemberId) {
    super(message);
    this.failure = failure;
    this.leader = leader;
  }
}

export interface FollowerStatus {
  readonly member: MemberId;
  readonly matchIndex: number;
  /** The index of its state machine's `durable` position, as last reported. */
  readonly durableIndex: number;
  /** Whether its node answers. True for a follower of a quiet group whose node is alive. */
  readonly inContact: boolean;
  readonly receivingSnapshot: boolean;
}

export interface GroupStatus {
  readonly role: 'follower' | 'preCandidate' | 'candidate' | 'leader';
  readonly term: number;
  readonly leader: MemberId | undefined;
  readonly membership: Membership;
  readonly firstIndex: number;
  readonly lastIndex: number;
  readonly commitIndex: number;
  readonly appliedIndex: number;
  readonly quiet: boolean;
  /** Empty unless this member leads. */
  readonly followers: readonly FollowerStatus[];
}

/** This node's member of one group. Its promises reject with a `RaftError`, and never hang. */
export interface RaftGroup<Result> {
  readonly id: GroupId;
  readonly member: MemberId;
  readonly leader: MemberId | undefined;
  status(): GroupStatus;
  /** Resolves with the state machine's result once applied here. The bytes must never change. */
  propose(command: Uint8Array): Promise<Result>;
  /**
   * Resolves once this member has applied everything that was committed before the call. It works
   * on followers and learners too, which ask their leader. Concurrent calls share a round.
   */
  readIndex(): Promise<void>;
  /**
   * Resolves once the target is in force, by way of a joint configuration if voters change. A
   * target that is in force already is logged again, after which no election needs former voters.
   */
  changeMembership(target: Pick<Membership, 'voters' | 'learners'>): Promise<void>;
  /** Resolves once this member no longer leads. The default target is the best-placed voter. */
  transferLeadership(target?: MemberId): Promise<void>;
  /** Starts an election now, as the preferred leader of a new group does. */
  campaign(): void;
  /**
   * For a copy whose state is damaged: applies nothing more and does not lead, but keeps its log
   * and its vote, until a snapshot from the leader has replaced the state. Call it once per
   * damage: each call restarts a snapshot that is on its way.
   */
  rebuild(): void;
  /** Tells the host that the state machine's `durable` or `busy` has changed. */
  stateMachineChanged(): void;
  /** Drops all of the log up to `durable`, even what a lagging follower still needs. */
  trimLog(): void;
  /** Calls the listener when the leader, the role or the membership changes. It must not throw. */
  onChange(listener: () => void): () => void;
}
