import type { Cluster, ClusterState } from '../../cluster/index.js';
import type { DataType, Field, Value } from '../../values/index.js';
import type { Jobs } from '../session/jobs.js';
import type { SessionState } from '../session/session-state.js';

/** What a table that each node contributes to is made from. */
export interface NodeSource {
  readonly cluster: Cluster;
  readonly jobs: Jobs;
  /** What only the API knows of this node. */
  readonly endpoints: () => { readonly httpPort?: number; readonly postgresPort?: number };
}

/** What a table that the statement's own node produces is made from. */
export interface StatementSource extends NodeSource {
  readonly state: ClusterState;
  readonly session: SessionState;
}

type Columns<Row> = Readonly<Record<string, readonly [DataType, (row: Row) => Value]>>;

interface Definition<Source, Row> {
  readonly schema: 'sys' | 'information_schema' | 'pg_catalog';
  readonly name: string;
  /** One sentence, for the reference. */
  readonly description: string;
  /** For a table that must answer even when the cluster has no master. */
  readonly readsCatalog?: false;
  readonly rows: (source: Source) => Iterable<Row> | Promise<Iterable<Row>>;
  /** In the order of `SELECT *`. Each gives a value of its type. */
  readonly columns: Columns<Row>;
}

interface Shape {
  readonly schema: string;
  readonly name: string;
  readonly description: string;
  readonly readsCatalog: boolean;
  readonly fields: readonly Field[];
}

type Read<Source> = (source: Source, columns: readonly string[]) => Promise<Value[][]>;

export type SystemTable =
  | (Shape & { readonly scope: 'statement'; readonly read: Read<StatementSource> })
  | (Shape & { readonly scope: 'node'; readonly read: Read<NodeSource> });

function define<Source, Row>({ rows, columns, readsCatalog, ...names }: Definition<Source, Row>) {
  const read: Read<Source> = async (source, wanted) => {
    const getters = wanted.map((name) => columns[name]![1]);
    return Array.from(await rows(source), (row) => getters.map((get) => get(row)));
  };
  const fields = Object.entries(columns).map(([name, [type]]) => ({ name, type }));
  return { ...names, readsCatalog: readsCatalog ?? true, fields, read };
}

export function systemTable<Row>(definition: Definition<StatementSource, Row>): SystemTable {
  return { ...define(definition), scope: 'statement' };
}

/** A table whose rows come from every living node. */
export function perNodeTable<Row>(definition: Definition<NodeSource, Row>): SystemTable {
  return { ...define(definition), scope: 'node' };
}
