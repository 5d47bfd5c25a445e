import type { Table } from '../../../cluster/index.js';
import { SqlError } from '../../../values/index.js';
import { analyzeTopQuery } from '../../analyzer/queries/query.js';
import { fullName, nameForNewRelation } from '../../catalog/catalog.js';
import { TableDraft } from '../../catalog/table-draft.js';
import type * as syntax from '../../parser/index.js';
import { optimize } from '../../planner/optimize.js';
import { counted, type Execution, type Handler } from '../statement.js';
import { insertRows } from '../writes/insert.js';
import { Inserter } from '../writes/inserter.js';
import { Progress } from '../writes/progress.js';
import { submitTable } from './create-table.js';

export const createTableAs: Handler<syntax.CreateTableAs> = {
  command: 'CREATE TABLE AS',
  prepare(statement, analysis) {
    const name = nameForNewRelation(statement.name, analysis.searchPath);
    const relation = analyzeTopQuery(statement.query, analysis);
    const targets = relation.columns.map((column) => ({ path: [column.name], type: column.type }));
    const plan = optimize(relation.plan, analysis.columns);
    return {
      plan,
      async run(execution) {
        const draft = TableDraft.empty(execution.job.user);
        for (const { path, type } of targets) draft.addColumn(path, type);
        const state = await submitTable(name, draft.finish(), statement.ifNotExists, execution);
        if (!state) return counted(0);
        const table = state.table(name.schema, name.name);
        if (!table)
          throw new SqlError('unknownRelation', `Relation '${fullName(name)}' was dropped`);
        const progress = new Progress(execution);
        try {
          const inserter = new Inserter(table, 'fail', { ...execution, state });
          await insertRows({ kind: 'query', plan, targets }, inserter, execution, (result) =>
            progress.record(result, undefined),
          );
        } catch (error) {
          throw await abandon(table, SqlError.from(error), execution);
        }
        return counted(progress.written);
      },
    };
  },
};

/** A table with only some of the rows would pass for the whole when the statement is run again. */
async function abandon(table: Table, cause: SqlError, { services }: Execution): Promise<SqlError> {
  try {
    // Without the statement's signal, since that may be what stopped it.
    await services.cluster.metadata.submit({ kind: 'dropTable', tableId: table.id });
    return cause;
  } catch {
    const message = `${cause.message}. ${fullName(table)} may remain, with some of the rows`;
    return new SqlError('partlyWritten', message, { cause });
  }
}
