import { newSegment, type StoredSegment } from '../commit/commit.js';
import type { FileHold } from '../commit/shard-folder.js';
import type { Storage, WrittenSegment } from '../copy/storage.js';
import { carryOverEnded, carryOverTallies } from './carry-over.js';
import type { MergeSource } from './merged-rows.js';

export type Retention = Omit<MergeSource, 'inputs'>;

/** Writes what is to be kept of some neighbouring segments of one commit to a new one. */
export function rewrite(
  storage: Storage,
  scratch: FileHold,
  segments: readonly StoredSegment[],
  retention: Retention,
): Promise<WrittenSegment> {
  const inputs = segments.map(({ path, firstSeqNo, endSeqNo, rowCount, durableEnded }) => ({
    path,
    firstSeqNo,
    endSeqNo,
    rowCount,
    ended: durableEnded,
  }));
  const source = { ...retention, inputs };
  return storage.writeSegment(scratch, (output) => ({ kind: 'merge', output, source }));
}

/** The segment that stands for the inputs, which may be from a later commit than the rewrite. */
export function rewrittenSegment(
  storage: Storage,
  inputs: readonly StoredSegment[],
  written: WrittenSegment,
  { retainFromSeqNo, dropBelowSeqNo }: Retention,
): StoredSegment {
  const { generation, rowCount, sizeBytes } = written;
  const firstSeqNo = Math.max(inputs[0]!.firstSeqNo, dropBelowSeqNo);
  const extent = { generation, firstSeqNo, endSeqNo: inputs.at(-1)!.endSeqNo, rowCount, sizeBytes };
  const ended = carryOverEnded(
    inputs.map((input) => input.durableEnded),
    written,
  );
  return {
    ...newSegment(storage.folder, extent),
    ended,
    durableEnded: ended.view(),
    tallies: carryOverTallies(inputs, ended.count, retainFromSeqNo),
  };
}
