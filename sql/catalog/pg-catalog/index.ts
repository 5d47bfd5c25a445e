import { pgCollation } from './cluster/pg-collation.js';
import { pgDatabase } from './cluster/pg-database.js';
import { pgRoles } from './cluster/pg-roles.js';
import { pgTablespace } from './cluster/pg-tablespace.js';
import { pgUser } from './cluster/pg-user.js';
import { EMPTY_TABLES } from './empty-tables.js';
import { pgCursors } from './pg-cursors.js';
import { pgNamespace } from './pg-namespace.js';
import { pgProc } from './pg-proc.js';
import { pgSettings } from './pg-settings.js';
import { pgType } from './pg-type.js';
import { pgAm } from './relations/pg-am.js';
import { pgAttrdef } from './relations/pg-attrdef.js';
import { pgAttribute } from './relations/pg-attribute.js';
import { pgClass } from './relations/pg-class.js';
import { pgConstraint } from './relations/pg-constraint.js';
import { pgDescription } from './relations/pg-description.js';
import { pgIndex } from './relations/pg-index.js';
import { pgIndexes } from './relations/pg-indexes.js';
import { pgTables } from './relations/pg-tables.js';
import { pgViews } from './relations/pg-views.js';

export const PG_CATALOG_TABLES = [
  pgAm,
  pgAttrdef,
  pgAttribute,
  pgClass,
  pgCollation,
  pgConstraint,
  pgCursors,
  pgDatabase,
  pgDescription,
  pgIndex,
  pgIndexes,
  pgNamespace,
  pgProc,
  pgRoles,
  pgSettings,
  pgTables,
  pgTablespace,
  pgType,
  pgUser,
  pgViews,
  ...EMPTY_TABLES,
];
