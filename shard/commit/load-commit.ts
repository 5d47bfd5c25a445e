import type { Disk } from '../../log/index.js';
import { damagedFile, isCorruption } from '../read/corruption.js';
import { EndedRows } from '../read/ended-rows.js';
import type { SegmentReaders } from '../read/segment-readers.js';
import type { SegmentReader } from '../segment/segment.js';
import { type Commit, newSegment, type StoredSegment } from './commit.js';
import { readEndedFile } from './ended-file.js';
import type { CommitPoint, SegmentRecord } from './generated/commit-point.js';
import { endedFile, filesOf, type ShardFolder } from './shard-folder.js';

export interface LoadedCommit {
  readonly commit: Commit;
  /** With damage the commit has no segments, but still holds their files. */
  readonly damage: Error | undefined;
}

/** Reads the segments' footers and ended rows. Their blocks are checked when they are read. */
export function loadCommit(
  { position, header, segments }: Pick<CommitPoint, 'position' | 'header' | 'segments'>,
  folder: ShardFolder,
  disk: Disk,
  readers: SegmentReaders,
): LoadedCommit {
  const load = (record: SegmentRecord): StoredSegment => {
    const { path } = newSegment(folder, record);
    checkRowCount(readers.get(path), record, path);
    const endedPath = folder.pathOf(endedFile(record.endedGeneration));
    const ended = record.endedCount > 0 ? readEndedFile(disk, endedPath, record) : new EndedRows();
    return { ...record, path, durableEnded: ended.view(), ended };
  };
  const empty = { position, header, segments: [], files: folder.hold(filesOf(segments)) };
  try {
    return { commit: { ...empty, segments: segments.map(load) }, damage: undefined };
  } catch (error) {
    if (!isCorruption(error)) throw error;
    return { commit: empty, damage: error };
  }
}

export function checkRowCount(reader: SegmentReader, record: SegmentRecord, path: string): void {
  if (reader.rowCount === record.rowCount) return;
  throw damagedFile(path, `it has ${reader.rowCount} rows instead of ${record.rowCount}`);
}
