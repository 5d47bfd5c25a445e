import type { Column, TableDefinition } from '../../../cluster/index.js';
import { nameForNewRelation } from '../../catalog/catalog.js';
import { isBlock } from '../../catalog/table-access.js';
import { TableDraft } from '../../catalog/table-draft.js';
import { schemaOf } from '../../catalog/table-schema.js';
import type * as syntax from '../../parser/index.js';
import { counted, type Handler } from '../statement.js';
import { layoutOf, submitTable } from './create-table.js';

type Property = Exclude<syntax.LikeOption['property'], 'all'>;

/** How each property is taken out of a copy of the definition. */
const WITHOUT: Record<Property, { table?: Partial<TableDefinition>; column?: Partial<Column> }> = {
  constraints: { table: { primaryKey: [], primaryKeyName: undefined, checks: [] } },
  defaults: { column: { defaultExpression: undefined } },
  generated: { column: { generatedExpression: undefined, identity: 'never' } },
  indexes: { table: { indexes: [] }, column: { indexMethod: undefined } },
  storage: { table: { settings: new Map() }, column: { columnStore: true } },
};

export const createTableLike: Handler<syntax.CreateTableLike> = {
  command: 'CREATE TABLE',
  prepare(statement, analysis) {
    const { catalog, searchPath } = analysis;
    const name = nameForNewRelation(statement.name, searchPath);
    const { definition } = catalog.table(statement.source, searchPath, 'CREATE TABLE LIKE');
    const layOut = layoutOf(statement, analysis);
    return {
      async run(execution) {
        const draft = copyOf(definition, statement.likeOptions);
        draft.change({ owner: execution.job.user, closed: false, droppedColumns: [] });
        layOut(execution.environment)(draft);
        const created = await submitTable(name, draft.finish(), statement.ifNotExists, execution);
        return counted(created ? 1 : 0);
      },
    };
  },
};

function copyOf(definition: TableDefinition, options: readonly syntax.LikeOption[]): TableDraft {
  const draft = new TableDraft(definition);
  const { allColumns, primaryKey } = schemaOf(definition);
  for (const [property, { table = {}, column }] of Object.entries(WITHOUT)) {
    if (options.findLast((option) => [property, 'all'].includes(option.property))?.including)
      continue;
    draft.change(table);
    if (column) for (const { path } of allColumns) draft.changeColumn(path, column);
  }
  for (const { path } of allColumns) draft.changeColumn(path, { typeOrigin: 'declared' });
  // That gives a column whose INDEX OFF was left out the usual index of its type.
  for (const { path, type, record } of allColumns)
    if (record.indexMethod) draft.changeType(path, type);
  for (const { path } of primaryKey) draft.changeColumn(path, { notNull: true });
  // A block is a state of the source table, and no part of its shape.
  const settings = [...draft.definition.settings].filter(([name]) => !isBlock(name));
  draft.change({ settings: new Map(settings) });
  return draft;
}
