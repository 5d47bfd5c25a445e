import {
  type NewPartition,
  type Partition,
  type ShardId,
  shardNumberOf,
  shardNumbersAfter,
} from '../../cluster/index.js';
import {
  type ColumnId,
  constantVector,
  encodeValue,
  type RowList,
  valueAt,
  type Vector,
} from '../../values/index.js';
import { partitionIdent } from '../catalog/partitions.js';
import { ID_NUMBER_COLUMN, ID_PREFIX_COLUMN, type TableSchema } from '../catalog/table-schema.js';
import { generatedId, keyTextOf, primaryKeyId } from '../functions/operators/stored-rows.js';

type Stored = ReadonlyMap<ColumnId, Vector>;

export function groupRows<Key>(rows: RowList, keyOf: (row: number) => Key): Map<Key, RowList> {
  const groups = new Map<Key, number[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return new Map([...groups].map(([key, members]) => [key, new Uint32Array(members)]));
}

export function rowIdReader({ idColumns }: TableSchema, stored: Stored): (row: number) => string {
  if (idColumns.length === 0) {
    const [prefixes, numbers] = [stored.get(ID_PREFIX_COLUMN)!, stored.get(ID_NUMBER_COLUMN)!];
    return (row) => generatedId(valueAt(prefixes, row) as string, valueAt(numbers, row) as number);
  }
  const parts = idColumns.map(({ id, type }) => ({
    vector: stored.get(id)!,
    textOf: keyTextOf(type),
  }));
  return (row) => primaryKeyId(parts.map(({ vector, textOf }) => textOf(valueAt(vector, row))));
}

export function splitByPartition(
  { partitionColumns }: TableSchema,
  stored: Stored,
  rows: RowList,
): { partition: NewPartition; rows: RowList }[] {
  if (partitionColumns.length === 0)
    return [{ partition: { ident: '', values: encodeValue([]) }, rows }];
  const vectors = partitionColumns.map(
    ({ id }) => stored.get(id) ?? constantVector(null, rows.at(-1)! + 1),
  );
  const valuesAt = (row: number) => vectors.map((vector) => valueAt(vector, row));
  const keyOf =
    vectors.length === 1
      ? (row: number): unknown => valueAt(vectors[0]!, row)
      : (row: number): unknown => Buffer.from(encodeValue(valuesAt(row))).toString('latin1');
  return [...groupRows(rows, keyOf).values()].map((members) => {
    const values = valuesAt(members[0]!);
    return {
      partition: { ident: partitionIdent(partitionColumns, values), values: encodeValue(values) },
      rows: members,
    };
  });
}

export function splitByShard(
  schema: TableSchema,
  stored: Stored,
  rows: RowList,
  partition: Pick<Partition, 'shards' | 'routingShardCount'>,
): Map<ShardId, RowList> {
  const { shards } = partition;
  if (shards.length === 1) return new Map([[shards[0]!, rows]]);
  const shardNumberAt = shardNumberReader(schema, stored, partition);
  const shardNumbers = new Uint32Array(rows.length);
  const counts = new Uint32Array(shards.length);
  for (let index = 0; index < rows.length; index++)
    counts[(shardNumbers[index] = shardNumberAt(rows[index]!))]!++;
  const lists = new Map<ShardId, RowList>();
  const byNumber: RowList[] = [];
  counts.forEach((count, number) => {
    if (count > 0) lists.set(shards[number]!, (byNumber[number] = new Uint32Array(count)));
  });
  for (let index = rows.length - 1; index >= 0; index--) {
    const number = shardNumbers[index]!;
    byNumber[number]![--counts[number]!] = rows[index]!;
  }
  return lists;
}

function shardNumberReader(
  schema: TableSchema,
  stored: Stored,
  partition: Pick<Partition, 'shards' | 'routingShardCount'>,
): (row: number) => number {
  const idColumns = schema.routingColumn ? [schema.routingColumn] : schema.idColumns;
  const [prefixes, numbers] = [stored.get(ID_PREFIX_COLUMN), stored.get(ID_NUMBER_COLUMN)];
  // IDs that were generated together share their prefix, which is most of their length.
  if (idColumns.length === 0 && prefixes?.kind === 'dictionary' && prefixes.entries.length === 1) {
    const shardNumberFor = shardNumbersAfter(prefixes.entries[0] as string, partition);
    return (row) => shardNumberFor(generatedId('', valueAt(numbers!, row) as number));
  }
  const routingValueAt = rowIdReader({ ...schema, idColumns }, stored);
  return (row) => shardNumberOf(routingValueAt(row), partition);
}
