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
  /** Stops a member for good, if it runs, and durably drops its group's log. */
  remove(id: GroupId): Promise<void>;
  /** The groups of which the log holds anything, started or not. */
  storedGroups(): GroupId[];
  receive(from: NodeId, packet: Uint8Array): void;
  /** The connection to a node has closed: groups that it led elect a new leader at once. */
  peerDisconnected(node: NodeId): void;
  close(): Promise<void>;
}
