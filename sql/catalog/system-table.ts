import type { Cluster, ClusterState } from '../../cluster/index.js';
import type { Clock } from '../../raft/index.js';
import type { DataType, Field, Value } from '../../values/index.js';
import type { Jobs } from '../session/jobs.js';
import type { SessionState } from '../session/session-state.js';
import type { Inventory } from './inventory/inventory.js';
import type { MachineStats } from './sys/machine-stats.js';
import { allAlways, type Columns, fieldsOf } from './system-table-columns.js';

/** What a table that each node contributes to is made from. */
export interface NodeSource {
  readonly cluster: Cluster;
  readonly clock: Clock;
  readonly jobs: Jobs;
  /** What only the API knows of this node. */
  readonly endpoints: () => { readonly httpPort?: number; readonly postgresPort?: number };
  /** A simulated node runs on no machine of its own. */
  readonly probeMachine?: () => Promise<MachineStats>;
}

export interface StatementSource extends NodeSource {
  readonly state: ClusterState;
  readonly session: SessionState;
}

/** What a table that the statement's own node produces is made from. */
export interface ScanSource extends StatementSource {
  readonly inventory: Inventory;
  readonly signal: AbortSignal;
}

interface Definition<Source, Row> {
  readonly schema: 'sys' | 'information_schema' | 'pg_catalog';
  readonly name: string;
  /** One sentence, for the reference. */
  readonly description: string;
  /** For a table that must answer even when the cluster has no master. */
  readonly readsCatalog?: false;
  readonly primaryKey?: readonly string[];
  readonly rows: (source: Source) => Iterable<Row> | Promise<Iterable<Row>>;
  /** In any order: `SELECT *` gives them by name, as in CrateDB. */
  readonly columns: Columns<Row>;
}

interface Shape {
  readonly schema: string;
  readonly name: string;
  readonly description: string;
  readonly readsCatalog: boolean;
  readonly primaryKey?: readonly string[];
  readonly fields: readonly Field[];
}

type Read<Source> = (source: Source, columns: readonly string[]) => Promise<Value[][]>;

export type SystemTable =
  | (Shape & { readonly scope: 'statement'; readonly read: Read<ScanSource> })
  | (Shape & { readonly scope: 'node'; readonly read: Read<NodeSource> });

function define<Source, Row>({ rows, columns, readsCatalog, ...names }: Definition<Source, Row>) {
  const read: Read<Source> = async (source, wanted) => {
    const getters = wanted.map((name) => columns[name]![1]);
    return Array.from(await rows(source), (row) => getters.map((get) => get(row) ?? null));
  };
  return { ...names, readsCatalog: readsCatalog ?? true, fields: fieldsOf(columns), read };
}

export function systemTable<Row>(definition: Definition<ScanSource, Row>): SystemTable {
  return { ...define(definition), scope: 'statement' };
}

/** A table whose rows come from every living node. */
export function perNodeTable<Row>(definition: Definition<NodeSource, Row>): SystemTable {
  return { ...define(definition), scope: 'node' };
}

/** For what clients ask about, but Flotilla has none of. Spaces separate each type's columns. */
export function emptyTable(
  schema: Definition<never, never>['schema'],
  name: string,
  lacking: string,
  ...columnsByType: readonly (readonly [DataType, string])[]
): SystemTable {
  const columns = columnsByType.flatMap(([type, names]) =>
    Object.entries(allAlways(type, null, names)),
  );
  const description = `Empty: there are no ${lacking}.`;
  return systemTable({
    schema,
    name,
    description,
    readsCatalog: false,
    rows: () => [],
    columns: Object.fromEntries(columns),
  });
}
