import type { Message } from './generated/messages.js';
import type { MemberId } from './membership.js';

/** What the core tells its driver, and the facts it asks of it. None of these may call the core. */
export interface Surroundings {
  send(to: MemberId, term: number, message: Message): void;
  /** Reads requested up to this ID may be answered once this index is applied. */
  readConfirmed(id: number, index: number): void;
  /** The driver is to stream a snapshot to the member, and then to call `snapshotEnded`. */
  snapshotNeeded(member: MemberId): void;
  /** Whether the member's node answers. The driver must `wake` the core when that changes. */
  isReachable(member: MemberId): boolean;
  /** False while something outside the core, such as a full disk, would make it a useless leader. */
  canLead(): boolean;
  /** How far the state machine would be after a restart. */
  durableIndex(): number;
  /** A number in [0, 1). */
  random(): number;
}

export interface CoreLimits {
  /** A leader or a majority that is silent for this long is lost. Heartbeats go out every tick. */
  readonly electionTicks: number;
  /** How long a leader is idle before it invites its followers to go quiet. */
  readonly quietAfterTicks: number;
  /** The size of one append, unless a single entry is larger. */
  readonly appendBytes: number;
  /** How much a follower is sent ahead of its acknowledgements. */
  readonly inflightAppends: number;
  readonly inflightBytes: number;
  /** Proposals are refused beyond this, unless nothing is uncommitted. */
  readonly uncommittedBytes: number;
}

const MEBIBYTE = 2 ** 20;

export const DEFAULT_LIMITS: CoreLimits = {
  electionTicks: 10,
  quietAfterTicks: 5,
  appendBytes: MEBIBYTE,
  inflightAppends: 128,
  inflightBytes: 8 * MEBIBYTE,
  uncommittedBytes: 32 * MEBIBYTE,
};
