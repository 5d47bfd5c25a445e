import { FIRST_DATA_COLUMN, type ShardCommand } from '../../shard/index.js';
import { buildVector, encodeColumns, INTEGER, NO_BYTES, valuesOf } from '../../values/index.js';
import { type Cluster, Column, type ShardId, type Table, TableDefinition } from '../index.js';

/** The definition of a table with one integer column. */
export function numbersDefinition(
  settings: Record<string, string> = {},
  overrides: Partial<TableDefinition> = {},
): TableDefinition {
  return {
    ...TableDefinition.decode(NO_BYTES),
    columns: [
      { ...Column.decode(NO_BYTES), id: FIRST_DATA_COLUMN, name: 'n', typeKind: 'integer' },
    ],
    nextColumnId: FIRST_DATA_COLUMN + 1,
    settings: new Map(Object.entries(settings)),
    ...overrides,
  };
}

export async function createTable(
  cluster: Cluster,
  name: string,
  definition = numbersDefinition(),
): Promise<Table> {
  const state = await cluster.metadata.submit({
    kind: 'createTable',
    schema: 'doc',
    name,
    definition,
  });
  return state.table('doc', name)!;
}

/** Without a key, so that a write which is applied twice shows. */
export function insertOf(...numbers: number[]): ShardCommand {
  const columns = new Map([[FIRST_DATA_COLUMN, buildVector(INTEGER, numbers)]]);
  const batch = encodeColumns(numbers.length, columns);
  return { kind: 'write', mode: 'insert', keyColumns: [], batch };
}

/** The numbers in this node's copy of the shard, ascending. */
export async function readNumbers(cluster: Cluster, shard: ShardId): Promise<number[]> {
  const reader = await cluster.router.readLocal(shard);
  try {
    const request = { conditions: [], share: { index: 0, count: 1 } };
    const counters = { blocksRead: 0, blocksSkipped: 0, indexLookups: 0 };
    const numbers: number[] = [];
    for (const block of cluster.copies.scanner.scan(reader.view, request, counters)) {
      const values = valuesOf(block.column(FIRST_DATA_COLUMN)) as number[];
      for (const row of block.selection ?? values.keys()) numbers.push(values[row]!);
    }
    return numbers.sort((left, right) => left - right);
  } finally {
    reader.release();
  }
}
