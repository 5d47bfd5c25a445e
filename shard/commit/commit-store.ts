import type { GroupId } from '../../raft/index.js';

/**
 * The node's small durable records: its identity, and each group's commit point. Each change is
 * atomic, and durable once its promise resolves. Changes take effect in the order of the calls.
 */
export interface CommitStore {
  readIdentity(): Promise<Uint8Array | undefined>;
  saveIdentity(identity: Uint8Array): Promise<void>;
  readCommitPoints(): Promise<Map<GroupId, Uint8Array>>;
  saveCommitPoint(group: GroupId, commitPoint: Uint8Array): Promise<void>;
  removeCommitPoint(group: GroupId): Promise<void>;
  close(): Promise<void>;
}
