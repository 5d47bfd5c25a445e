import { canonicalParameter, type Table, type TableDefinition } from '../../../cluster/index.js';
import { INTEGER, isSqlError, SqlError } from '../../../values/index.js';
import type { Analysis } from '../../analyzer/context.js';
import { coerce } from '../../analyzer/expressions/coerce.js';
import { analyzeStandalone, rootContext } from '../../analyzer/standalone.js';
import { nameForNewRelation, type QualifiedName } from '../../catalog/catalog.js';
import { TableDraft } from '../../catalog/table-draft.js';
import { evaluate } from '../../execution/compiler/write-expression.js';
import type * as syntax from '../../parser/index.js';
import { type Deferred, optionTexts } from '../options.js';
import { counted, type Execution, type Handler } from '../statement.js';
import { addElements } from './table-elements.js';

export const createTable: Handler<syntax.CreateTable> = {
  command: 'CREATE TABLE',
  prepare(statement, analysis) {
    const name = nameForNewRelation(statement.name, analysis.searchPath);
    const layOut = layoutOf(statement, analysis);
    return {
      async run(execution) {
        const draft = TableDraft.empty(execution.job.user);
        addElements(draft, statement.elements, name, execution);
        layOut(execution.environment)(draft);
        return counted(
          (await submitTable(name, draft.finish(), statement.ifNotExists, execution)) ? 1 : 0,
        );
      },
    };
  },
};

/** Gives the new table, or undefined if one of that name exists and that is allowed. */
export async function submitTable(
  { schema, name }: QualifiedName,
  definition: TableDefinition,
  ifNotExists: boolean,
  { services, signal }: Execution,
): Promise<Table | undefined> {
  try {
    const state = await services.cluster.metadata.submit(
      { kind: 'createTable', schema, name, definition },
      signal,
    );
    return state.table(schema, name);
  } catch (error) {
    if (ifNotExists && isSqlError(error, 'relationExists')) return undefined;
    throw error;
  }
}

/** The clauses after the columns. */
export function layoutOf(
  layout: syntax.TableLayout,
  analysis: Analysis,
): Deferred<(draft: TableDraft) => void> {
  const shards =
    layout.shards &&
    coerce(analyzeStandalone(layout.shards, rootContext(analysis), 'CLUSTERED'), INTEGER);
  const parametersOf = optionTexts(layout.options, analysis);
  const pathOf = ({ name, path }: syntax.ColumnPath): string[] => [name, ...path];
  return (environment) => (draft) => {
    const shardCount = shards && (evaluate(shards, environment) as number | null);
    if (shardCount === null || (shardCount !== undefined && shardCount < 1)) {
      throw new SqlError('invalidDefinition', 'A table needs at least one shard');
    }
    const parameters = [...parametersOf(environment)].map(
      ([name, text]) => [name, canonicalParameter(name, text)] as const,
    );
    draft.change({ shardCount: shardCount ?? 0, settings: new Map(parameters) });
    if (layout.clusteredBy && layout.clusteredBy.name !== '_id') {
      draft.change({ routingColumn: draft.column(pathOf(layout.clusteredBy)).id });
    }
    draft.change({
      partitionColumns: layout.partitionedBy.map((column) => draft.column(pathOf(column)).id),
    });
  };
}
