import { TEXT } from '../../../values/index.js';
import { DATABASE_NAME, type QualifiedName } from '../names.js';
import { always, type Columns } from '../system-table-columns.js';

/** The standard's three columns for a name: `PREFIX_catalog`, `PREFIX_schema` and `PREFIX_name`. */
export function nameColumns<Row>(
  prefix: string,
  nameOf: (row: Row) => QualifiedName,
): Columns<Row> {
  return {
    [`${prefix}_catalog`]: always(TEXT, DATABASE_NAME),
    [`${prefix}_schema`]: [TEXT, (row) => nameOf(row).schema],
    [`${prefix}_name`]: [TEXT, (row) => nameOf(row).name],
  };
}

export const RELATION_NAME = nameColumns<{ readonly relation: QualifiedName }>(
  'table',
  ({ relation }) => relation,
);

export const CONSTRAINT_NAME = nameColumns<{
  readonly relation: QualifiedName;
  readonly name: string;
}>('constraint', ({ relation, name }) => ({ schema: relation.schema, name }));
