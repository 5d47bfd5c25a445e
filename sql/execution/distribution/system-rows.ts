import {
  batchFromRows,
  isSqlError,
  SqlError,
  type Batch,
  type Value,
} from '../../../values/index.js';
import { fullName } from '../../catalog/catalog.js';
import { inventoryOf } from '../../catalog/inventory/inventory.js';
import type { NodeSource, StatementSource, SystemTable } from '../../catalog/system-table.js';
import { SYSTEM_TABLES } from '../../catalog/system-tables.js';
import type { SystemScan } from '../../planner/plan.js';
import { decodePlan, encodePlan, framesOf } from '../fragment-codec.js';
import type { Piece } from '../runtime.js';
import { mergeStreams } from './merge-streams.js';

const SERVICE = 'sql.systemTable';

function tableOf({ tableName }: SystemScan): SystemTable {
  const table = SYSTEM_TABLES.find((each) => fullName(each) === tableName);
  if (!table)
    throw new SqlError('unknownRelation', `This node does not have the table ${tableName}`);
  return table;
}

async function* read<Source>(
  table: { readonly read: (source: Source, columns: readonly string[]) => Promise<Value[][]> },
  { columns }: SystemScan,
  source: Source,
): AsyncIterable<Batch> {
  const rows = await table.read(
    source,
    columns.map(({ name }) => name),
  );
  if (rows.length > 0)
    yield batchFromRows(
      columns.map(({ type }) => type),
      rows,
    );
}

/** Lets other nodes ask for this one's rows. */
export function serveSystemRows(source: NodeSource): void {
  source.cluster.transport.handle(SERVICE, (bytes) => {
    const scan = decodePlan(bytes) as SystemScan;
    const table = tableOf(scan);
    if (table.scope !== 'node')
      throw new SqlError('internal', `${scan.tableName} has no rows per node`);
    return framesOf(read(table, scan, source));
  });
}

export function readSystemRows(
  scan: SystemScan,
  source: StatementSource,
  signal: AbortSignal,
): AsyncIterable<Piece> {
  const table = tableOf(scan);
  if (table.scope === 'statement') {
    return read(table, scan, { ...source, signal, inventory: inventoryOf(source.state) });
  }
  const { cluster } = source;
  async function* fromNode(node: string, nodeSignal: AbortSignal): AsyncIterable<Piece> {
    try {
      yield* cluster.transport.stream(node, SERVICE, encodePlan(scan), nodeSignal);
    } catch (error) {
      // These tables describe the living nodes, and this one has just stopped being one.
      if (!isSqlError(error, 'nodeUnavailable', 'shuttingDown')) throw error;
    }
  }
  return mergeStreams(
    cluster.livingNodes().map(
      ({ id }) =>
        (nodeSignal: AbortSignal) =>
          fromNode(id, nodeSignal),
    ),
    signal,
  );
}
