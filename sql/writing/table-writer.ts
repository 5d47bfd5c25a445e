import {
  type Cluster,
  type ClusterState,
  type NewPartition,
  parameterValue,
  partitionOf,
  type ShardId,
  type Table,
  TABLE_PARAMETERS,
} from '../../cluster/index.js';
import {
  type ColumnId,
  isSqlError,
  type RowList,
  rowRange,
  SqlError,
  type Vector,
} from '../../values/index.js';
import { fullName } from '../catalog/catalog.js';
import { requireAccess } from '../catalog/table-access.js';
import { TableDraft } from '../catalog/table-draft.js';
import { ID_NUMBER_COLUMN, ID_PREFIX_COLUMN, schemaOf } from '../catalog/table-schema.js';
import type { Environment } from '../execution/compiler/environment.js';
import { asTopLevel, buildRows } from './build-rows.js';
import type { IdentitySource } from './identities.js';
import { findNewColumns, type NewColumn } from './new-columns.js';
import { splitByPartition, splitByShard } from './route-rows.js';
import type { RowIdSource } from './row-ids.js';
import { type BuiltRows, type InputRows, RowFailures } from './rows.js';
import { type ShardWrite, WriteResult, writeToShards } from './shard-writes.js';

export interface WriterOptions {
  readonly cluster: Pick<Cluster, 'metadata' | 'router'>;
  readonly rowIds: RowIdSource;
  readonly identities: IdentitySource;
  readonly environment: Environment;
  readonly signal: AbortSignal;
  /** Called when rows were written, or may have been. */
  readonly onWrite: () => void;
}

export function validRows({ input, failures }: BuiltRows): RowList {
  const rows = rowRange(0, input.rowCount);
  return failures.size === 0 ? rows : rows.filter((row) => !failures.has(row));
}

/** One statement's way into a table. It makes the columns and partitions that its rows call for. */
export class TableWriter {
  readonly #options: WriterOptions;
  #state: ClusterState;
  #table: Table;

  constructor(table: Table, state: ClusterState, options: WriterOptions) {
    requireAccess(table, 'write');
    this.#table = table;
    this.#state = state;
    this.#options = options;
  }

  /** The newest that it has seen. */
  get table(): Table {
    return this.#table;
  }

  get state(): ClusterState {
    return this.#state;
  }

  async refresh(): Promise<void> {
    this.#adopt(await this.#options.cluster.metadata.read(this.#options.signal));
  }

  async build(given: InputRows): Promise<BuiltRows> {
    const input = asTopLevel(given);
    for (;;) {
      const table = this.#table;
      const failures = new RowFailures();
      const missing = findNewColumns(table.definition, input.inputs, failures);
      if (missing.length > 0) {
        await this.#addColumns(missing);
        continue;
      }
      const { identities, environment, signal } = this.#options;
      const filled = input.base ? input : await identities.fill(table, input, failures, signal);
      const stored = buildRows(table.definition, filled, environment, failures);
      if (!input.base && table.definition.primaryKey.length === 0) {
        const { prefixes, numbers } = this.#options.rowIds.take(input.rowCount);
        stored.set(ID_PREFIX_COLUMN, prefixes).set(ID_NUMBER_COLUMN, numbers);
      }
      return { input, table, stored, failures };
    }
  }

  /** Rows that meet a fence are built again under the table's new rules, so none ends up `fenced`. */
  async insert(
    first: BuiltRows,
    wanted: RowList,
    mode: 'insert' | 'overwrite' = 'insert',
  ): Promise<WriteResult> {
    const result = new WriteResult();
    let [built, rows] = [first, wanted];
    try {
      while (rows.length > 0) {
        await this.#send(
          { table: built.table, mode, stored: built.stored },
          await this.#route(built, rows),
          result,
        );
        rows = Uint32Array.from(result.fenced.splice(0)).sort();
        if (rows.length === 0) break;
        await this.refresh();
        const { failures } = (built = await this.build(built.input));
        for (const row of rows)
          if (failures.has(row)) result.failures.record(row, failures.get(row));
        rows = rows.filter((row) => !failures.has(row));
      }
    } catch (error) {
      for (const row of rows) result.failures.record(row, error);
    }
    return result;
  }

  /** Replaces or deletes the versions that the `_seq_no` column names. */
  async change(
    table: Table,
    mode: 'replace' | 'delete',
    stored: ReadonlyMap<ColumnId, Vector>,
    rowsByShard: ReadonlyMap<ShardId, RowList>,
  ): Promise<WriteResult> {
    const result = new WriteResult();
    await this.#send({ table, mode, stored }, rowsByShard, result);
    return result;
  }

  async #send(
    write: Omit<ShardWrite, 'signal'>,
    rowsByShard: ReadonlyMap<ShardId, RowList>,
    result: WriteResult,
  ): Promise<void> {
    const { cluster, signal } = this.#options;
    let waitsForCopies = false;
    for (const shard of rowsByShard.keys()) {
      const partition = this.#state.ownerOf(shard)?.partition;
      requireAccess(this.#table, 'write', partition);
      const copies = parameterValue(
        TABLE_PARAMETERS.waitForActiveShards,
        this.#table.definition,
        partition,
      );
      waitsForCopies ||= copies === 'all' || copies > 1;
    }
    if (waitsForCopies) await cluster.router.waitForActiveShards(rowsByShard.keys(), signal);
    await writeToShards(cluster.router, { ...write, signal }, rowsByShard, result);
    const isInDoubt = [...result.failures.values()].some(({ httpStatus }) => httpStatus === 500);
    if (result.writtenCount > 0 || isInDoubt) this.#options.onWrite();
  }

  async #route({ table, stored }: BuiltRows, rows: RowList): Promise<Map<ShardId, RowList>> {
    const schema = schemaOf(table.definition);
    const groups = splitByPartition(schema, stored, rows);
    await this.#createPartitions(groups.map(({ partition }) => partition));
    return new Map(
      groups.flatMap((group) => [
        ...splitByShard(
          schema,
          stored,
          group.rows,
          partitionOf(this.#table, group.partition.ident)!,
        ),
      ]),
    );
  }

  /** It loops because a DELETE may drop a partition as soon as it is made. */
  async #createPartitions(wanted: readonly NewPartition[]): Promise<void> {
    const { cluster, signal } = this.#options;
    for (;;) {
      const partitions = wanted.filter(({ ident }) => !partitionOf(this.#table, ident));
      if (partitions.length === 0) return;
      this.#adopt(
        await cluster.metadata.submit(
          { kind: 'createPartitions', tableId: this.#table.id, partitions },
          signal,
        ),
      );
    }
  }

  /** Of two nodes that add one column at once, the loser takes the winner's type. */
  async #addColumns(columns: readonly NewColumn[]): Promise<void> {
    const { cluster, signal } = this.#options;
    const draft = new TableDraft(this.#table.definition);
    for (const { path, type, typeOrigin } of columns) {
      if (schemaOf(this.#table.definition).find(path)) draft.changeType(path, type);
      else draft.addColumn(path, type);
      draft.changeColumn(path, { typeOrigin });
    }
    const command = draft.commandFor(this.#table);
    try {
      this.#adopt(await cluster.metadata.submit(command, signal));
    } catch (error) {
      if (!isSqlError(error, 'versionConflict')) throw error;
      await this.refresh();
    }
  }

  #adopt(state: ClusterState): void {
    // Building one part of a statement overlaps with sending another, so states may come out of order.
    if (state.version < this.#state.version) return;
    const table = state.tables.get(this.#table.id);
    if (!table)
      throw new SqlError('unknownRelation', `Relation '${fullName(this.#table)}' was dropped`);
    requireAccess(table, 'write');
    this.#state = state;
    this.#table = table;
  }
}
