import { TEXT } from '../../../values/index.js';
import type { ClusterState, Table, View } from '../../../cluster/index.js';
import type { Inventory } from '../inventory/inventory.js';
import { systemTable } from '../system-table.js';
import { schemaOf } from '../table-schema.js';
import { nameColumns, RELATION_NAME } from './name-columns.js';

interface Row {
  readonly view: View;
  readonly relation: Table;
  readonly label: string;
}

function usedBy(view: View, inventory: Inventory, state: ClusterState): Row[] {
  const scans = inventory.scansOf(view);
  return [...new Set(scans.map(({ tableId }) => state.tables.get(tableId)!))].flatMap(
    (relation) => {
      const read = scans
        .filter(({ tableId }) => tableId === relation.id)
        .flatMap(({ columns }) => columns);
      return schemaOf(relation.definition)
        .allColumns.filter(({ id }) => read.some(({ stored }) => stored === id))
        .map(({ label }) => ({ view, relation, label }));
    },
  );
}

export const viewColumnUsage = systemTable<Row>({
  schema: 'information_schema',
  name: 'view_column_usage',
  description: 'The columns of tables that each view needs.',
  rows: ({ inventory, state }) =>
    [...state.views.values()].flatMap((view) => usedBy(view, inventory, state)),
  columns: {
    ...RELATION_NAME,
    ...nameColumns('view', ({ view }: Row) => view),
    column_name: [TEXT, ({ label }) => label],
  },
});
