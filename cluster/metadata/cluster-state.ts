import type { GroupId, NodeId } from '../../raft/index.js';
import type { NodeRecord, PendingFence, Placement, StoredState } from './generated/state.js';
import type { Partition, Table, View } from './generated/table.js';

export type ShardId = GroupId;
export type TableId = number;

export interface StateFields {
  /** Changes whenever a table, a partition or a view does. */
  readonly version: number;
  /** The leader's stamp on the last change. It never goes back. */
  readonly timeMs: number;
  readonly lastTableId: TableId;
  readonly lastShardId: ShardId;
  /** In the order in which they joined, whether they are alive or not. */
  readonly nodes: ReadonlyMap<NodeId, NodeRecord>;
  readonly tables: ReadonlyMap<TableId, Table>;
  /** By `relationKey`. */
  readonly views: ReadonlyMap<string, View>;
  readonly placements: ReadonlyMap<ShardId, Placement>;
  /** Oldest first. */
  readonly fences: readonly PendingFence[];
  /** The last number that was handed out of each. */
  readonly sequences: ReadonlyMap<string, number>;
  /** Those that CREATE SCHEMA made. Any other exists while it holds something. */
  readonly schemas: readonly string[];
}

/** What the metadata group knows at one position of its log. It never changes. */
export class ClusterState implements StateFields {
  readonly version: number;
  readonly timeMs: number;
  readonly lastTableId: TableId;
  readonly lastShardId: ShardId;
  readonly nodes: StateFields['nodes'];
  readonly tables: StateFields['tables'];
  readonly views: StateFields['views'];
  readonly placements: StateFields['placements'];
  readonly fences: StateFields['fences'];
  readonly sequences: StateFields['sequences'];
  readonly schemas: StateFields['schemas'];

  constructor(fields: Partial<StateFields> = {}, base?: StateFields) {
    this.version = fields.version ?? base?.version ?? 0;
    this.timeMs = fields.timeMs ?? base?.timeMs ?? 0;
    this.lastTableId = fields.lastTableId ?? base?.lastTableId ?? 0;
    this.lastShardId = fields.lastShardId ?? base?.lastShardId ?? 0;
    this.nodes = fields.nodes ?? base?.nodes ?? new Map();
    this.tables = fields.tables ?? base?.tables ?? new Map();
    this.views = fields.views ?? base?.views ?? new Map();
    this.placements = fields.placements ?? base?.placements ?? new Map();
    this.fences = fields.fences ?? base?.fences ?? [];
    this.sequences = fields.sequences ?? base?.sequences ?? new Map();
    this.schemas = fields.schemas ?? base?.schemas ?? [];
  }

  static fromStored(stored: StoredState): ClusterState {
    return new ClusterState({
      ...stored,
      nodes: indexBy(stored.nodes, (node) => node.id),
      tables: indexBy(stored.tables, (table) => table.id),
      views: indexBy(stored.views, (view) => relationKey(view.schema, view.name)),
      placements: indexBy(stored.placements, (placement) => placement.shard),
    });
  }

  toStored(): StoredState {
    const { version, timeMs, lastTableId, lastShardId, fences, sequences, schemas } = this;
    return {
      ...{ version, timeMs, lastTableId, lastShardId, fences, sequences, schemas },
      nodes: [...this.nodes.values()],
      tables: [...this.tables.values()],
      views: [...this.views.values()],
      placements: [...this.placements.values()],
    };
  }

  with(changes: Partial<StateFields>): ClusterState {
    return new ClusterState(changes, this);
  }

  table(schema: string, name: string): Table | undefined {
    return tablesByName(this.tables).get(relationKey(schema, name));
  }

  view(schema: string, name: string): View | undefined {
    return this.views.get(relationKey(schema, name));
  }

  /** What a shard is part of. Undefined once its table or partition is dropped. */
  ownerOf(shard: ShardId): { table: Table; partition: Partition } | undefined {
    const placement = this.placements.get(shard);
    const table = placement && this.tables.get(placement.tableId);
    const partition = table && partitionOf(table, placement.partition);
    return partition?.shards[placement!.number] === shard
      ? { table: table!, partition }
      : undefined;
  }
}

export function relationKey(schema: string, name: string): string {
  return `${schema.length}:${schema}.${name}`;
}

/** The start of the names of a table's own sequences, which are dropped with it. */
export function sequencePrefix(table: TableId): string {
  return `table ${table} `;
}

export function partitionOf(table: Table, ident: string): Partition | undefined {
  return partitionsByIdent(table.partitions).get(ident);
}

const tablesByName = cached((tables: StateFields['tables']) =>
  indexBy(tables.values(), (table) => relationKey(table.schema, table.name)),
);

const partitionsByIdent = cached((partitions: readonly Partition[]) =>
  indexBy(partitions, (partition) => partition.ident),
);

/** States share the parts that did not change, and so share what is derived from those. */
function cached<Source extends object, Derived>(derive: (source: Source) => Derived) {
  const known = new WeakMap<Source, Derived>();
  return (source: Source): Derived => {
    if (!known.has(source)) known.set(source, derive(source));
    return known.get(source)!;
  };
}

function indexBy<Key, Item>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item> {
  return new Map(Array.from(items, (item) => [keyOf(item), item]));
}
