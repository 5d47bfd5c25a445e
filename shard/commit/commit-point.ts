import type { GroupId } from '../../raft/index.js';
import { SqlError } from '../../values/index.js';
import { addChecksum, stripChecksum } from './checksummed.js';
import type { CommitStore } from './commit-store.js';
import { CommitPoint } from './generated/commit-point.js';

const FORMAT_VERSION = 1;
/** Its commit point is the cluster's, not a shard's. */
const METADATA_GROUP = 0;

export function encodeCommitPoint(point: Omit<CommitPoint, 'formatVersion'>): Uint8Array {
  return addChecksum(CommitPoint.encode({ ...point, formatVersion: FORMAT_VERSION }));
}

export function decodeCommitPoint(id: GroupId, bytes: Uint8Array): CommitPoint {
  const content = stripChecksum(bytes);
  if (!content) throw new SqlError('corruptData', `The commit point of shard ${id} is damaged`);
  const point = CommitPoint.decode(content);
  if (point.formatVersion === FORMAT_VERSION) return point;
  throw new Error(
    `Shard ${id} has format version ${point.formatVersion}, ` +
      `but this Flotilla reads version ${FORMAT_VERSION}`,
  );
}

export async function readShardCommitPoints(store: CommitStore): Promise<[GroupId, Uint8Array][]> {
  return [...(await store.readCommitPoints())].filter(([id]) => id !== METADATA_GROUP);
}
