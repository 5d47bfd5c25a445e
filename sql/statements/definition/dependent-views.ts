import type { Table, View } from '../../../cluster/index.js';
import { SqlError } from '../../../values/index.js';
import type { Analysis } from '../../analyzer/context.js';
import { analyzeView } from '../../analyzer/queries/tables.js';
import { rootContext } from '../../analyzer/standalone.js';
import { Catalog, type NamedRelation } from '../../catalog/catalog.js';
import type { Execution } from '../statement.js';
import { submitEach } from './submit.js';

class RecordingCatalog extends Catalog {
  readonly found = new Set<object>();

  override find(
    parts: readonly string[],
    searchPath: readonly string[],
  ): NamedRelation | undefined {
    const relation = super.find(parts, searchPath);
    if (relation) this.found.add(relation.kind === 'view' ? relation.view : relation.table);
    return relation;
  }
}

/** CASCADE: drops the other views that read these relations, directly or through further views. */
export async function dropDependentViews(
  relations: readonly (Table | View)[],
  execution: Execution,
): Promise<void> {
  const analysis = execution.analysisAt(execution.state);
  const dependent = [...execution.state.views.values()].filter((view) => {
    const read = relationsReadBy(view, analysis);
    return !relations.includes(view) && relations.some((relation) => read.has(relation));
  });
  const commands = dependent.map(
    ({ schema, name }) => ({ kind: 'dropView', schema, name }) as const,
  );
  await submitEach('unknownRelation', commands, execution);
}

function relationsReadBy(view: View, analysis: Analysis): ReadonlySet<object> {
  const catalog = new RecordingCatalog(analysis.catalog.state);
  try {
    analyzeView(view, rootContext({ ...analysis, catalog }));
  } catch (error) {
    // A view that no longer works counts by what it names up to its error.
    if (!(error instanceof SqlError)) throw error;
  }
  return catalog.found;
}
