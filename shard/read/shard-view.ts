import type { GroupId } from '../../raft/index.js';

/** A snapshot of a shard, as plain data that is cheap to post to a worker. */
export interface ShardView {
  readonly shard: GroupId;
  /** The view shows the effect of the operations below this `_seq_no`. */
  readonly seqNoCeiling: number;
  readonly liveRowCount: number;
}
