import type { GroupId } from '../../raft/index.js';
import type { ColumnId } from '../../values/index.js';
import type { Chunk } from '../buffer/chunk.js';
import type { EndedView } from './ended-rows.js';

export interface SegmentView {
  readonly path: string;
  readonly generation: number;
  readonly rowCount: number;
  readonly ended: EndedView;
}

export interface BufferView {
  /** The same object in all views of one buffer, until they are posted to another thread. */
  readonly source: { readonly name: string; readonly firstSeqNo: number };
  readonly rowCount: number;
  readonly chunks: readonly Chunk[];
  readonly ended: EndedView;
}

/** A snapshot of a shard, as plain data that is cheap to post to a worker. */
export interface ShardView {
  readonly shard: GroupId;
  /** The view shows the effect of the operations below this `_seq_no`. */
  readonly seqNoCeiling: number;
  /** No row has a value in a column with this ID or a higher one. */
  readonly columnCeiling: ColumnId;
  readonly liveRowCount: number;
  /** Oldest first, and without those that a truncate has ended. */
  readonly segments: readonly SegmentView[];
  readonly buffers: readonly BufferView[];
}
