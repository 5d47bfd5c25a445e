import type { MetadataCommand } from '../../../../cluster/index.js';
import type { Analysis } from '../../../analyzer/context.js';
import { nameForNewRelation } from '../../../catalog/catalog.js';
import { requireAccess } from '../../../catalog/table-access.js';
import type { Execution } from '../../statement.js';
import { submit } from '../submit.js';

/** Of a table or a view. It stays in its schema unless the new name gives another. */
export function prepareRename(
  from: readonly string[],
  to: readonly string[],
  analysis: Analysis,
): (execution: Execution) => Promise<unknown> {
  const command = commandFor(from, to, analysis);
  return (execution) => submit(command, execution);
}

function commandFor(
  from: readonly string[],
  to: readonly string[],
  { catalog, searchPath }: Analysis,
): MetadataCommand {
  const relation = catalog.resolve(from, searchPath);
  if (relation.kind === 'view') {
    const { schema, name } = relation.view;
    const target = nameForNewRelation(to, [schema]);
    return { kind: 'renameView', schema, name, newSchema: target.schema, newName: target.name };
  }
  const table = catalog.table(from, searchPath, 'ALTER TABLE');
  requireAccess(table, 'alter');
  return { kind: 'renameTable', tableId: table.id, ...nameForNewRelation(to, [table.schema]) };
}
