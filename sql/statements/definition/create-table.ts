import {
  canonicalParameter,
  type ClusterState,
  type TableDefinition,
} from '../../../cluster/index.js';
import { INTEGER, SqlError } from '../../../values/index.js';
import type { Analysis } from '../../analyzer/context.js';
import { coerce } from '../../analyzer/expressions/coerce.js';
import { analyzeStandalone, rootContext } from '../../analyzer/standalone.js';
import { nameForNewRelation, type QualifiedName } from '../../catalog/catalog.js';
import { TableDraft } from '../../catalog/table-draft.js';
import { pathOf } from '../../catalog/table-schema.js';
import { evaluate } from '../../execution/compiler/write-expression.js';
import type * as syntax from '../../parser/index.js';
import { type Deferred, optionTexts } from '../options.js';
import { counted, type Execution, type Handler } from '../statement.js';
import { submitUnless } from './submit.js';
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

/** Gives a state with the new table, or undefined if one of that name exists and that is allowed. */
export function submitTable(
  { schema, name }: QualifiedName,
  definition: TableDefinition,
  ifNotExists: boolean,
  execution: Execution,
): Promise<ClusterState | undefined> {
  const command = { kind: 'createTable', schema, name, definition } as const;
  return submitUnless(ifNotExists && 'relationExists', command, execution);
}

/** The clauses after the columns. What they leave out stays as the draft has it. */
export function layoutOf(
  layout: syntax.TableLayout,
  analysis: Analysis,
): Deferred<(draft: TableDraft) => void> {
  const { clusteredBy, partitionedBy } = layout;
  const shards =
    layout.shards &&
    coerce(analyzeStandalone(layout.shards, rootContext(analysis), 'CLUSTERED'), INTEGER);
  const parametersOf = optionTexts(layout.options, analysis);
  return (environment) => (draft) => {
    const idOf = (column: syntax.ColumnPath): number => draft.column(pathOf(column)).id;
    if (shards) {
      const shardCount = (evaluate(shards, environment) ?? 0) as number;
      if (shardCount < 1)
        throw new SqlError('invalidDefinition', 'A table needs at least one shard');
      draft.change({ shardCount });
    }
    const parameters = canonicalParameters(parametersOf(environment));
    draft.change({ settings: new Map([...draft.definition.settings, ...parameters]) });
    if (clusteredBy)
      draft.change({ routingColumn: clusteredBy.name === '_id' ? undefined : idOf(clusteredBy) });
    if (partitionedBy.length > 0) draft.change({ partitionColumns: partitionedBy.map(idOf) });
  };
}

export function canonicalParameters(texts: ReadonlyMap<string, string>): Map<string, string> {
  return new Map([...texts].map(([name, text]) => [name, canonicalParameter(name, text)]));
}
