// The columns that `tables` and `table_partitions` have in common.
import {
  parameterValue,
  type Partition,
  type Table,
  TABLE_PARAMETERS,
  type TableParameter,
} from '../../../cluster/index.js';
import {
  BIGINT,
  BOOLEAN,
  type DataType,
  DIALECT_VERSION,
  INTEGER,
  OBJECT,
  objectFrom,
  TEXT,
  type Value,
} from '../../../values/index.js';
import { always, type Columns, objectColumn, type SystemColumn } from '../system-table-columns.js';

/** Views and system tables store nothing, and have no `table`. */
export interface Stored {
  readonly table?: Table;
  readonly partition?: Partition;
}

type Present = Stored & { readonly table: Table };

const { replicas, columnPolicy, routingShards, waitForActiveShards, partitionRetention } =
  TABLE_PARAMETERS;

/** Where the default does not tell. */
const TYPES = new Map<TableParameter<unknown>, DataType>([
  [routingShards, INTEGER],
  [waitForActiveShards, TEXT],
  [partitionRetention, BIGINT],
]);

/** Durations and sizes, which are written with a unit, are shown in milliseconds and bytes. */
function typeOf(parameter: TableParameter<unknown>): DataType {
  const value = parameter.default;
  if (typeof value === 'boolean') return BOOLEAN;
  if (typeof value !== 'number') return TEXT;
  return parameter.format(value) === String(value) ? INTEGER : BIGINT;
}

function keyFor(parameter: TableParameter<unknown>): [string, SystemColumn<Present>] {
  const { name } = parameter;
  if (name.endsWith('.')) return [name.slice(0, -1), [OBJECT, (row) => settingsUnder(name, row)]];
  const type = TYPES.get(parameter) ?? typeOf(parameter);
  const valueOf = ({ table, partition }: Present): Value | undefined => {
    const value = parameterValue(parameter, table.definition, partition);
    return type === TEXT ? parameter.format(value) : (value as Value | undefined);
  };
  return [name, [type, valueOf]];
}

function settingsUnder(prefix: string, { table, partition }: Present): Value {
  return objectFrom(
    [...table.definition.settings, ...(partition?.settings ?? [])]
      .filter(([name]) => name.startsWith(prefix))
      .map(([name, value]) => [name.slice(prefix.length), value]),
  );
}

function ifStored(keys: Columns<Present>): SystemColumn<Stored> {
  return objectColumn(({ table, partition }: Stored) => table && { table, partition }, keys);
}

const IN_SETTINGS = Object.values<TableParameter<unknown>>(TABLE_PARAMETERS).filter(
  (parameter) => parameter !== replicas && parameter !== columnPolicy,
);

export const STORAGE_COLUMNS: Columns<Stored> = {
  number_of_shards: [
    INTEGER,
    ({ table, partition }) => partition?.shards.length ?? table?.definition.shardCount,
  ],
  number_of_replicas: [
    TEXT,
    ({ table, partition }) =>
      table && replicas.format(parameterValue(replicas, table.definition, partition)),
  ],
  routing_hash_function: [TEXT, ({ table }) => table && 'Murmur3'],
  closed: [
    BOOLEAN,
    ({ table, partition }) => table && (table.definition.closed || !!partition?.closed),
  ],
  // There is one storage format so far.
  version: ifStored({ created: always(TEXT, DIALECT_VERSION), upgraded: always(TEXT, null) }),
  settings: ifStored(Object.fromEntries(IN_SETTINGS.map(keyFor))),
};
