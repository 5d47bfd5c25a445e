import type { ReplaceDefinition, Table } from '../../../../cluster/index.js';
import { SqlError } from '../../../../values/index.js';
import { fullName } from '../../../catalog/catalog.js';
import { TableDraft } from '../../../catalog/table-draft.js';
import type { Execution } from '../../statement.js';
import { submitUnless } from '../submit.js';

/** What goes with a new definition. */
export type Effects = Partial<Omit<ReplaceDefinition, 'tableId' | 'version' | 'definition'>>;

/** If another change, such as a dynamic column, comes first, the edit is made again on top of it. */
export async function changeDefinition(
  planned: Table,
  execution: Execution,
  edit: (draft: TableDraft) => Effects | undefined,
): Promise<void> {
  const { services, signal } = execution;
  for (let table = planned; ;) {
    const draft = new TableDraft(table.definition);
    const effects = edit(draft) ?? {};
    const command = { ...draft.commandFor(table), ...effects };
    // Under a hold, a conflict may mean that the hold has ended, which trying again cannot mend.
    const excused = effects.holdEpoch === undefined && 'versionConflict';
    if (await submitUnless(excused, command, execution)) return;
    const current = (await services.cluster.metadata.read(signal)).tables.get(table.id);
    if (!current)
      throw new SqlError('unknownRelation', `Relation '${fullName(table)}' was dropped`);
    table = current;
  }
}
