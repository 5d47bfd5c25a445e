// A scan may meet rows that were written after it was planned, with object keys whose columns it
// does not know. Leaving those keys out would show a row that nobody wrote, so the scan puts them
// into the skeleton, where keys without a column travel anyway.
import type { ClusterState, Column } from '../../cluster/index.js';
import type { ScanBlock, ShardView } from '../../shard/index.js';
import {
  buildVector,
  type ColumnId,
  emptyObject,
  innermostType,
  isValueArray,
  SqlError,
  type Value,
  type ValueArray,
  valuesOf,
  type Vector,
} from '../../values/index.js';
import { schemaOf } from '../catalog/table-schema.js';
import type { Skeleton } from '../functions/operators/stored-rows.js';
import type { Scan } from '../planner/plan.js';

/** For object columns, the keys that they have gained since planning. */
export type LateKeys = ReadonlyMap<ColumnId, readonly Column[]>;

export const NO_LATE_KEYS: LateKeys = new Map();

/** A column that held only NULLs at planning may have become an object, all of whose keys are late. */
function isUntyped({ column }: Scan['columns'][number]): boolean {
  return innermostType(column.type).kind === 'untyped';
}

export function mayHaveLateKeys(scan: Scan, views: readonly ShardView[]): boolean {
  if (scan.columns.some(isUntyped)) return true;
  return (
    views.some(({ columnCeiling }) => columnCeiling > scan.nextColumnId) &&
    scan.columns.some(({ column }) => innermostType(column.type).kind === 'object')
  );
}

/** The state must have been read after the views were taken. */
export function lateKeysOf(scan: Scan, state: ClusterState): LateKeys {
  const table = state.tables.get(scan.tableId);
  if (table === undefined) {
    throw new SqlError('unknownRelation', `Relation '${scan.tableName}' was dropped`);
  }
  const untyped = scan.columns.filter(isUntyped).map(({ stored }) => stored);
  return new Map(
    schemaOf(table.definition).allColumns.flatMap(({ id, record }) => {
      const late = record.children.filter((child) => child.id >= scan.nextColumnId);
      const becameObject = record.typeKind === 'object' && untyped.includes(id);
      return late.length > 0 || becameObject ? [[id, late] as const] : [];
    }),
  );
}

export function columnWithLateKeys(
  block: ScanBlock,
  { column, stored }: Scan['columns'][number],
  lateKeys: LateKeys,
): Vector {
  const keys = lateKeys.get(stored);
  if (keys === undefined) return block.column(stored);
  return buildVector(
    column.type,
    fillIn(block, stored, keys, (skeleton) =>
      isUntyped({ column, stored }) ? skeleton.rest : skeleton,
    ),
  );
}

type FullSkeleton = Exclude<Skeleton, string>;

/** A column's values, in which `finish` has had each skeleton with the keys among its `rest`. */
function fillIn(
  block: ScanBlock,
  id: ColumnId,
  keys: readonly Column[],
  finish: (skeleton: FullSkeleton) => Value,
): Value[] {
  const fill = (stored: Value, leaves: ValueArray): Value => {
    if (stored === null) return null;
    if (isValueArray(stored)) {
      const partsAt = (index: number) =>
        leaves.map((leaf) => (leaf as ValueArray | null)?.[index] ?? null);
      return stored.map((element, index) => fill(element, partsAt(index)));
    }
    const skeleton =
      typeof stored === 'string' ? { keys: stored, rest: {} } : (stored as FullSkeleton);
    const present = skeleton.keys.split(',').map(Number);
    const rest = Object.assign(emptyObject(), skeleton.rest);
    keys.forEach((key, at) => {
      if (present.includes(key.id)) rest[key.name] = leaves[at]!;
    });
    return finish({ keys: skeleton.keys, rest });
  };
  const columns = keys.map((key) =>
    key.typeKind === 'object'
      ? fillIn(block, key.id, key.children, ({ rest }) => rest)
      : valuesOf(block.column(key.id)),
  );
  return valuesOf(block.column(id)).map((stored, row) =>
    fill(
      stored,
      columns.map((values) => values[row]!),
    ),
  );
}
