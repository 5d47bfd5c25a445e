import { TEXT } from '../../../values/index.js';
import { DATABASE_NAME } from '../names.js';
import { always } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';

export const schemata = systemTable<string>({
  schema: 'information_schema',
  name: 'schemata',
  description: 'The built-in schemas, and those that were created or hold a relation.',
  primaryKey: ['schema_name'],
  rows: ({ inventory }) => inventory.schemas.keys(),
  columns: { catalog_name: always(TEXT, DATABASE_NAME), schema_name: [TEXT, (name) => name] },
});
