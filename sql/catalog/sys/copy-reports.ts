import type { ShardId } from '../../../cluster/index.js';
import type { MemberId, NodeId } from '../../../raft/index.js';
import type { ShardCopy, ShardStats } from '../../../shard/index.js';
import { decodeValue, encodeValue, type Value } from '../../../values/index.js';
import type { NodeSource, ScanSource } from '../system-table.js';
import { ignoreUnavailability, withinTime } from './within-time.js';

const SERVICE = 'sql.copyReports';
/** Once no copy on the node has caught up for this long, the others report what they have. */
const STALLED_MS = 1000;
const REPORTS_PER_REPLY = 200;

/** What one copy says of itself. */
export interface CopyReport {
  readonly shard: ShardId;
  readonly member: MemberId;
  readonly leads: boolean;
  readonly term: number;
  /** Whether a majority confirmed that the copy has all that was acknowledged before the call. */
  readonly isCurrent: boolean;
  readonly stats: ShardStats;
}

/** Lets other nodes ask about this one's copies. */
export function serveCopyReports(source: NodeSource): void {
  const { transport, copies } = source.cluster;
  transport.handle(SERVICE, async function* (request, { signal }) {
    const shards = decodeValue(request) as ShardId[];
    const current = await catchUp(shards, source, signal);
    for (let start = 0; start < shards.length; start += REPORTS_PER_REPLY) {
      const reports = shards
        .slice(start, start + REPORTS_PER_REPLY)
        .flatMap((shard) => copies.get(shard) ?? [])
        .map((copy) => reportOf(copy, current.has(copy.id)));
      yield encodeValue(reports as unknown as Value);
    }
  });
}

/** Gives the shards whose copy here now has all that was acknowledged. */
async function catchUp(
  shards: readonly ShardId[],
  { cluster, clock }: NodeSource,
  signal: AbortSignal,
): Promise<Set<ShardId>> {
  const current = new Set<ShardId>();
  await withinTime(STALLED_MS, { clock, signal }, (limited, extend) => {
    async function confirm(shard: ShardId): Promise<void> {
      (await cluster.router.readLocal(shard, limited)).release();
      current.add(shard);
      extend();
    }
    return Promise.all(shards.map((shard) => confirm(shard).catch(ignoreUnavailability)));
  });
  return current;
}

function reportOf(copy: ShardCopy, isCurrent: boolean): CopyReport {
  const { id, group } = copy;
  const { role, term } = group.status();
  return {
    shard: id,
    member: group.member,
    leads: role === 'leader',
    term,
    isCurrent,
    stats: copy.stats(),
  };
}

/** The reports of a node's copies of these shards. A node that is away or silent gives none. */
export async function askForCopyReports(
  node: NodeId,
  shards: readonly ShardId[],
  { cluster, signal }: ScanSource,
): Promise<CopyReport[]> {
  const reports: CopyReport[] = [];
  try {
    for await (const bytes of cluster.transport.stream(
      node,
      SERVICE,
      encodeValue(shards),
      signal,
    )) {
      reports.push(...(decodeValue(bytes) as unknown as CopyReport[]));
    }
  } catch (error) {
    signal.throwIfAborted();
    ignoreUnavailability(error);
  }
  return reports;
}
