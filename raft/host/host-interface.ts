import type { Log } from '../../log/index.js';
import type { Logger } from '../../values/index.js';
import type { CoreLimits } from '../core/surroundings.js';
import type { Clock, Random } from './environment.js';
import type { GroupId, MemberId, NodeId, RaftGroup, StateMachine } from './group.js';

/** How the host reaches other nodes. Packets may be lost, delayed, repeated or reordered. */
export interface RaftNetwork {
  /** Never blocks. Drops the packet if the node is unreachable or too far behind in reading. */
  send(node: NodeId, packet: Uint8Array): void;
}

/** Drives all of a node's groups over one log, one timer and one connection per peer. */
export interface RaftHost {
  /**
   * Starts this node's member of a group, from the state machine's position and whatever the log
   * holds for that member. Packets for a member that is not started are dropped.
   */
  start<Result>(id: GroupId, member: MemberId, machine: StateMachine<Result>): RaftGroup<Result>;
  /**
   * Stops a member for good, if it runs, and durably drops its group's log. If the host closes
   * first, the group may be among `storedGroups` again after a restart.
   */
  remove(id: GroupId): Promise<void>;
  /** The groups of which the log holds anything, started or not. */
  storedGroups(): GroupId[];
  receive(from: NodeId, packet: Uint8Array): void;
  /** The connection to a node has closed: groups that it led elect a new leader at once. */
  peerDisconnected(node: NodeId): void;
  close(): Promise<void>;
}

export interface RaftTiming {
  /** The period of the host's one timer, and of the heartbeats between two nodes. */
  readonly tickMs: number;
  /** The ticks of silence after which a leader, a majority or a node counts as lost. */
  readonly electionTicks: number;
}

export const DEFAULT_TIMING: RaftTiming = { tickMs: 100, electionTicks: 10 };

/** The argument of `createRaftHost(options): RaftHost`. */
export interface RaftHostOptions {
  readonly node: NodeId;
  /** Stays the caller's to close, after the host. */
  readonly log: Log;
  readonly network: RaftNetwork;
  readonly clock: Clock;
  readonly random: Random;
  readonly logger: Logger;
  /** A state machine has thrown or an invariant is broken. The host has stopped; so must the node. */
  readonly onFatal: (error: Error) => void;
  readonly timing?: Partial<RaftTiming>;
  readonly limits?: Partial<Omit<CoreLimits, 'electionTicks'>> | undefined;
}
