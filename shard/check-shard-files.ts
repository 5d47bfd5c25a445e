import type { Disk } from '../log/index.js';
import type { CommitStore } from './commit/commit-store.js';

export interface CheckReport {
  readonly shards: number;
  readonly files: number;
  readonly bytes: number;
  readonly problems: readonly { readonly path: string; readonly message: string }[];
}

/** Verifies every file that a shard's commit point names, while the node is stopped. */
export declare function checkShardFiles(
  directory: string,
  disk: Disk,
  commitStore: CommitStore,
): Promise<CheckReport>;
