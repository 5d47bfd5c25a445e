import type { Disk } from '../log/index.js';
import { decodeCommitPoint, readShardCommitPoints } from './commit/commit-point.js';
import type { CommitStore } from './commit/commit-store.js';
import { readEndedFile } from './commit/ended-file.js';
import { checkRowCount } from './commit/load-commit.js';
import { endedFile, segmentFile } from './commit/shard-folder.js';
import { isCorruption } from './read/corruption.js';
import { SegmentReaders } from './read/segment-readers.js';
import { BlockCache } from './segment/block-cache.js';

export interface CheckReport {
  readonly shards: number;
  readonly files: number;
  readonly bytes: number;
  readonly problems: readonly { readonly path: string; readonly message: string }[];
}

/** Verifies every file that a shard's commit point names, while the node is stopped. */
export async function checkShardFiles(
  directory: string,
  disk: Disk,
  commitStore: CommitStore,
): Promise<CheckReport> {
  const points = await readShardCommitPoints(commitStore);
  const readers = new SegmentReaders(disk, new BlockCache(0));
  const problems: CheckReport['problems'][number][] = [];
  let [files, bytes] = [0, 0];
  const attempt = <Result>(path: string, check: () => Result): Result | undefined => {
    try {
      return check();
    } catch (error) {
      if (!isCorruption(error)) throw error;
      problems.push({ path, message: error.message });
      return undefined;
    } finally {
      readers.close();
    }
  };
  for (const [id, encoded] of points) {
    const point = attempt(directory, () => decodeCommitPoint(id, encoded));
    for (const segment of point?.segments ?? []) {
      const pathOf = (name: string): string => `${directory}/${point!.folder}/${name}`;
      const path = pathOf(segmentFile(segment.generation));
      attempt(path, () => {
        checkRowCount(readers.get(path), segment, path);
        readers.get(path).verify();
      });
      files++;
      bytes += segment.sizeBytes + segment.endedSizeBytes;
      if (segment.endedCount === 0) continue;
      const endedPath = pathOf(endedFile(segment.endedGeneration));
      attempt(endedPath, () => readEndedFile(disk, endedPath, segment));
      files++;
    }
  }
  return { shards: points.length, files, bytes, problems };
}
