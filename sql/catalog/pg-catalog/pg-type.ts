import {
  arrayOf,
  BOOLEAN,
  INTEGER,
  PG_TYPES,
  type PgType,
  REGPROC,
  SMALLINT,
  TEXT,
} from '../../../values/index.js';
import { type TypeRoutine, typeRoutineName } from '../inventory/functions.js';
import { DEFAULT_COLLATION_OID, PG_CATALOG_OID, SUPERUSER_OID } from '../inventory/oids.js';
import { allAlways, always, type SystemColumn } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';

interface Row extends PgType {
  readonly functionOids: ReadonlyMap<string, number>;
}

export function isPassedByValue({ length }: PgType): boolean {
  return length > 0 && length <= 8;
}

export function collationOf({ type }: PgType): number {
  const { kind } = type.kind === 'array' ? type.element : type;
  return kind === 'text' || kind === 'character' ? DEFAULT_COLLATION_OID : 0;
}

function routine(which: TypeRoutine): SystemColumn<Row> {
  return [
    REGPROC,
    (row) => {
      const name = typeRoutineName(row, which);
      return [row.functionOids.get(name)!, name];
    },
  ];
}

export const pgType = systemTable<Row>({
  schema: 'pg_catalog',
  name: 'pg_type',
  description: 'The types, as the PostgreSQL protocol names them.',
  readsCatalog: false,
  rows: ({ inventory }) => {
    const functionOids = new Map(inventory.functions.map(({ name, oid }) => [name, oid]));
    return PG_TYPES.map((type) => ({ ...type, functionOids }));
  },
  columns: {
    oid: [INTEGER, ({ oid }) => oid],
    typname: [TEXT, ({ name }) => name],
    typnamespace: always(INTEGER, PG_CATALOG_OID),
    typowner: always(INTEGER, SUPERUSER_OID),
    typlen: [SMALLINT, ({ length }) => length],
    typbyval: [BOOLEAN, isPassedByValue],
    typtype: [TEXT, ({ category }) => (category === 'P' || category === 'X' ? 'p' : 'b')],
    typcategory: [TEXT, ({ category }) => category],
    typelem: [INTEGER, ({ elementOid }) => elementOid],
    typarray: [INTEGER, ({ arrayOid }) => arrayOid],
    typcollation: [INTEGER, collationOf],
    typinput: routine('in'),
    typoutput: routine('out'),
    typreceive: routine('recv'),
    typsend: routine('send'),
    typisdefined: always(BOOLEAN, true),
    typnotnull: always(BOOLEAN, false),
    typdelim: always(TEXT, ','),
    typstorage: always(TEXT, 'p'),
    typtypmod: always(INTEGER, -1),
    typacl: always(arrayOf(TEXT), null),
    ...allAlways(INTEGER, 0, 'typrelid typbasetype typndims'),
    ...allAlways(TEXT, null, 'typalign typdefaultbin typdefault'),
    ...allAlways(REGPROC, [0, '-'], 'typsubscript typmodin typmodout typanalyze'),
  },
});
