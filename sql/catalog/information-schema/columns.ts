import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  type DataType,
  innermostType,
  INTEGER,
  isIntegerType,
  TEXT,
  typeName,
  type TypeKind,
} from '../../../values/index.js';
import { type ColumnInfo, columnsIn, type RelationColumn } from '../inventory/relation-info.js';
import { DATABASE_NAME } from '../names.js';
import { allAlways, always, objectColumn, type SystemColumn } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';
import { RELATION_NAME } from './name-columns.js';

const PRECISION_BITS: Partial<Record<TypeKind, number>> = {
  byte: 8,
  smallint: 16,
  integer: 32,
  bigint: 64,
  real: 24,
  double: 53,
};
const IDENTITIES = { never: null, byDefault: 'BY DEFAULT', always: 'ALWAYS' };
const MILLISECOND_DIGITS = 3;

function ofType(type: DataType, valueOf: SystemColumn<DataType>[1]): SystemColumn<RelationColumn> {
  return [type, ({ column }) => valueOf(column.type)];
}

function identityOf({ column }: RelationColumn): string | null {
  return IDENTITIES[column.record?.identity ?? 'never'];
}

function policyOf({ type }: ColumnInfo): string {
  const inner = innermostType(type);
  return inner.kind === 'object' ? inner.policy : 'strict';
}

export const columns = systemTable<RelationColumn>({
  schema: 'information_schema',
  name: 'columns',
  description: 'The columns of all relations, and the known keys of their objects.',
  primaryKey: ['table_catalog', 'table_schema', 'table_name', 'column_name'],
  rows: ({ inventory }) => columnsIn(inventory.relations),
  columns: {
    ...RELATION_NAME,
    column_name: [TEXT, ({ column }) => column.label],
    ordinal_position: [INTEGER, ({ column }) => column.position],
    is_nullable: [TEXT, ({ column }) => (column.notNull ? 'NO' : 'YES')],
    column_default: [TEXT, ({ column }) => column.record?.defaultExpression],
    generation_expression: [TEXT, ({ column }) => column.record?.generatedExpression],
    is_generated: [
      TEXT,
      ({ column }) => (column.record?.generatedExpression === undefined ? 'NEVER' : 'ALWAYS'),
    ],
    is_identity: [BOOLEAN, (row) => identityOf(row) !== null],
    identity_generation: [TEXT, identityOf],
    identity_start: [TEXT, (row) => identityOf(row) && '1'],
    identity_increment: [TEXT, (row) => identityOf(row) && '1'],
    identity_cycle: [BOOLEAN, (row) => (identityOf(row) ? false : null)],
    data_type: ofType(TEXT, typeName),
    udt_catalog: always(TEXT, DATABASE_NAME),
    udt_name: ofType(TEXT, typeName),
    character_maximum_length: ofType(INTEGER, (type) =>
      'length' in type ? type.length : 'dimensions' in type ? type.dimensions : null,
    ),
    numeric_precision: ofType(INTEGER, (type) =>
      type.kind === 'numeric' ? type.precision : PRECISION_BITS[type.kind],
    ),
    numeric_precision_radix: ofType(INTEGER, ({ kind }) =>
      kind === 'numeric' ? 10 : PRECISION_BITS[kind] && 2,
    ),
    numeric_scale: ofType(INTEGER, (type) =>
      type.kind === 'numeric' ? type.scale : isIntegerType(type) ? 0 : null,
    ),
    datetime_precision: ofType(INTEGER, ({ kind }) =>
      kind === 'timestamp' || kind === 'timestamptz' ? MILLISECOND_DIGITS : null,
    ),
    column_details: objectColumn<RelationColumn, ColumnInfo>(({ column }) => column, {
      name: [TEXT, ({ path }) => path[0]],
      path: [arrayOf(TEXT), ({ path }) => path.slice(1)],
      oid: [BIGINT, ({ record, position }) => (record ? position : 0)],
      policy: [TEXT, policyOf],
    }),
    ...allAlways(INTEGER, null, 'character_octet_length check_action interval_precision'),
    ...allAlways(
      TEXT,
      null,
      `character_set_catalog character_set_name character_set_schema check_references
       collation_catalog collation_name collation_schema domain_catalog domain_name domain_schema
       identity_maximum identity_minimum interval_type udt_schema`,
    ),
  },
});
