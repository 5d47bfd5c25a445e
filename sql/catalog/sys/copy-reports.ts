import type { ShardId } from '../../../cluster/index.js';
import type { MemberId, NodeId } from '../../../raft/index.js';
import type { ShardStats } from '../../../shard/index.js';
import { decodeValue, encodeValue, type Value } from '../../../values/index.js';
import { linkedAbort } from '../../linked-abort.js';
import type { NodeSource, ScanSource } from '../system-table.js';
import { withinTime } from './within-time.js';

const SERVICE = 'sql.copyReports';
/** How long a copy may take to catch up with its leader before it reports what it has. */
const CATCH_UP_MS = 1000;
const ANSWER_MS = CATCH_UP_MS + 2000;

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
export function serveCopyReports({ cluster, clock }: NodeSource): void {
  async function report(shard: ShardId, signal: AbortSignal): Promise<CopyReport[]> {
    const reader = await withinTime(CATCH_UP_MS, { clock, signal }, (limited) =>
      cluster.router.readLocal(shard, limited),
    );
    reader?.release();
    const copy = cluster.copies.get(shard);
    if (!copy) return [];
    const { role, term } = copy.group.status();
    const standing = { leads: role === 'leader', term, isCurrent: reader !== undefined };
    return [{ shard, member: copy.group.member, ...standing, stats: copy.stats() }];
  }
  cluster.transport.handle(SERVICE, async function* (request, context) {
    const link = linkedAbort(context.signal);
    const shards = decodeValue(request) as ShardId[];
    const reports = await Promise.all(shards.map((shard) => report(shard, link.signal))).finally(
      link.release,
    );
    for (const each of reports.flat()) yield encodeValue(each as unknown as Value);
  });
}

/** The reports of a node's copies of these shards. A node that is away gives none. */
export async function askForCopyReports(
  node: NodeId,
  shards: readonly ShardId[],
  source: ScanSource,
): Promise<CopyReport[]> {
  const reports: CopyReport[] = [];
  await withinTime(ANSWER_MS, source, async (signal) => {
    const replies = source.cluster.transport.stream(node, SERVICE, encodeValue(shards), signal);
    for await (const bytes of replies) reports.push(decodeValue(bytes) as unknown as CopyReport);
  });
  return reports;
}
