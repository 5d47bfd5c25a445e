import type { ClusterState, Table, View } from '../../../cluster/index.js';
import { SqlError } from '../../../values/index.js';
import type { Relation } from '../../analyzer/context.js';
import { Parameters } from '../../analyzer/parameters.js';
import { analyzeView } from '../../analyzer/queries/tables.js';
import { rootContext } from '../../analyzer/standalone.js';
import { memoize } from '../../memoize.js';
import { ColumnSource } from '../../planner/column-source.js';
import { optimize } from '../../planner/optimize.js';
import { scansOf } from '../../planner/plan-tree.js';
import type { Scan } from '../../planner/plan.js';
import { Catalog } from '../catalog.js';
import { type QualifiedName, SUPERUSER } from '../names.js';
import type { SystemTable } from '../system-table.js';
import { SYSTEM_TABLES } from '../system-tables.js';
import { type ConstraintInfo, constraintsOf } from './constraints.js';
import { builtInFunctions, type FunctionInfo } from './functions.js';
import { oidAllocator, PG_CATALOG_OID, tableOid } from './oids.js';
import {
  type ColumnInfo,
  columnsOfFields,
  columnsOfTable,
  type PrimaryKeyInfo,
  type RelationInfo,
} from './relation-info.js';

export const inventoryOf = memoize((state: ClusterState) => new Inventory(state));

/** All that exists under one state, with OIDs. Each part is worked out when it is first needed. */
export class Inventory {
  readonly #state: ClusterState;
  readonly #schemaOids = oidAllocator();
  readonly #relationOids = oidAllocator();
  #schemas: ReadonlyMap<string, number> | undefined;
  #relations: readonly RelationInfo[] | undefined;
  #constraints: readonly ConstraintInfo[] | undefined;

  constructor(state: ClusterState) {
    this.#state = state;
  }

  /** The OID of each schema. */
  get schemas(): ReadonlyMap<string, number> {
    const oidOf = (name: string): number =>
      name === 'pg_catalog' ? PG_CATALOG_OID : this.#schemaOids('schema', name);
    return (this.#schemas ??= new Map(
      new Catalog(this.#state).schemas().map((name) => [name, oidOf(name)]),
    ));
  }

  get relations(): readonly RelationInfo[] {
    return (this.#relations ??= [
      ...SYSTEM_TABLES.map((table) => this.#ofSystemTable(table)),
      ...Array.from(this.#state.tables.values(), (table) => this.#ofTable(table)),
      ...Array.from(this.#state.views.values(), (view) => this.#ofView(view)),
    ]);
  }

  get constraints(): readonly ConstraintInfo[] {
    const oidOf = oidAllocator();
    return (this.#constraints ??= this.relations
      .flatMap(constraintsOf)
      .map((each) => ({ ...each, oid: oidOf('constraint', each.relation.oid, each.name) })));
  }

  get functions(): readonly FunctionInfo[] {
    return builtInFunctions();
  }

  /** The tables that a view reads, through any other views, with only the columns that it needs. */
  scansOf(view: View): Scan[] {
    const source = new ColumnSource();
    const relation = this.#analyze(view, source);
    return relation ? scansOf(optimize(relation.plan, source)) : [];
  }

  /** Undefined if the view no longer analyzes, as when a table under it was dropped. */
  #analyze(view: View, columns = new ColumnSource()): Relation | undefined {
    const context = rootContext({
      catalog: new Catalog(this.#state),
      columns,
      parameters: new Parameters([]),
      searchPath: view.searchPath,
      errorOnUnknownObjectKey: false,
      estimateRows: () => 0,
    });
    try {
      return analyzeView(view, context);
    } catch (error) {
      if (!(error instanceof SqlError) || error.kind === 'internal') throw error;
      return undefined;
    }
  }

  #ofSystemTable(table: SystemTable): RelationInfo {
    const { description, fields, primaryKey = [] } = table;
    const names = this.#named(table, this.#relationOids(table.schema, table.name), SUPERUSER);
    const columns = columnsOfFields(fields, primaryKey);
    const key = primaryKey.map((name) => columns.find(({ label }) => label === name)!);
    return { ...names, description, primaryKey: this.#keyOf(names, key), columns: () => columns };
  }

  #ofTable(table: Table): RelationInfo {
    const { owner, primaryKey, primaryKeyName } = table.definition;
    const names = this.#named(table, tableOid(table.id), owner);
    const columns = columnsOfTable(table);
    const key = primaryKey.map((id) => columns.find(({ record }) => record!.id === id)!);
    return {
      ...names,
      table,
      primaryKey: this.#keyOf(names, key, primaryKeyName),
      columns: () => columns,
    };
  }

  #ofView(view: View): RelationInfo {
    let known: readonly ColumnInfo[] | undefined;
    const columns = () => (known ??= columnsOfFields(this.#analyze(view)?.columns ?? []));
    return {
      ...this.#named(view, this.#relationOids(view.schema, view.name), view.owner),
      view,
      columns,
    };
  }

  #named({ schema, name }: QualifiedName, oid: number, owner: string) {
    return { schema, name, oid, owner, schemaOid: this.schemas.get(schema)! };
  }

  #keyOf(
    relation: Pick<RelationInfo, 'name' | 'oid'>,
    columns: readonly ColumnInfo[],
    name = `${relation.name}_pkey`,
  ): PrimaryKeyInfo | undefined {
    if (columns.length === 0) return undefined;
    return { name, columns, indexOid: this.#relationOids('index', relation.oid) };
  }
}
