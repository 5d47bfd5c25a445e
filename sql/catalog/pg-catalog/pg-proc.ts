import {
  signatureOid,
  arrayOf,
  BOOLEAN,
  INTEGER,
  OIDVECTOR,
  REAL,
  REGPROC,
  SMALLINT,
  TEXT,
} from '../../../values/index.js';
import type { FunctionInfo } from '../inventory/functions.js';
import { PG_CATALOG_OID, SUPERUSER_OID } from '../inventory/oids.js';
import { allAlways, always } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';

const KINDS = { scalar: 'f', table: 'f', aggregate: 'a', window: 'w' };

function argumentOids({ parameters, rest }: FunctionInfo): number[] {
  return [...parameters, ...(rest ? [rest] : [])].map(signatureOid);
}

export const pgProc = systemTable<FunctionInfo>({
  schema: 'pg_catalog',
  name: 'pg_proc',
  description:
    "Each overload of each function, and the names of the types' input and output routines.",
  readsCatalog: false,
  rows: ({ inventory }) => inventory.functions,
  columns: {
    oid: [INTEGER, ({ oid }) => oid],
    proname: [TEXT, ({ name }) => name],
    prosrc: [TEXT, ({ name }) => name],
    pronamespace: always(INTEGER, PG_CATALOG_OID),
    proowner: always(INTEGER, SUPERUSER_OID),
    prokind: [TEXT, ({ kind }) => KINDS[kind]],
    proisstrict: [BOOLEAN, ({ acceptsNulls }) => !acceptsNulls],
    proretset: [BOOLEAN, ({ kind }) => kind === 'table'],
    provolatile: [TEXT, ({ volatility }) => (volatility ?? 'immutable')[0]],
    proparallel: always(TEXT, 's'),
    pronargs: [SMALLINT, (row) => argumentOids(row).length],
    pronargdefaults: [SMALLINT, ({ optionalCount }) => optionalCount],
    proargtypes: [OIDVECTOR, argumentOids],
    provariadic: [INTEGER, ({ rest }) => (rest ? signatureOid(rest) : 0)],
    prorettype: [INTEGER, ({ returns }) => signatureOid(returns)],
    prosupport: always(REGPROC, [0, '-']),
    prolang: always(INTEGER, null),
    ...allAlways(BOOLEAN, false, 'prosecdef proleakproof'),
    ...allAlways(REAL, null, 'procost prorows'),
    ...allAlways(TEXT, null, 'proargdefaults probin prosqlbody'),
    ...allAlways(arrayOf(INTEGER), null, 'proallargtypes protrftypes'),
    ...allAlways(arrayOf(TEXT), null, 'proargmodes proargnames proconfig proacl'),
  },
});
