import type { Analysis } from '../../analyzer/context.js';
import type * as syntax from '../../parser/index.js';
import { filter } from '../../planner/plan-tree.js';
import type { Handler } from '../statement.js';
import { ChangePlan } from './change-plan.js';
import { type Change, prepareChange } from './change-rows.js';
import { analyzeTarget } from './change-target.js';
import { prepareWholeDelete } from './delete-partitions.js';
import { analyzeReturning } from './returning.js';

function analyzeDelete(statement: syntax.Delete, analysis: Analysis): Change {
  const { table, columns, place, rows } = analyzeTarget(statement, analysis);
  const returning = analyzeReturning(statement, table, place.query);
  const plan = new ChangePlan({
    table,
    columns,
    context: place.query,
    readsWholeRows: returning !== undefined,
    assignments: new Map(),
    rowsWhere: (conditions) => filter(rows, conditions),
  });
  return { mode: 'delete', plan, returning };
}

export const deleteRows: Handler<syntax.Delete> = {
  command: 'DELETE',
  prepare(statement, analysis) {
    const run =
      statement.returning.length === 0 && prepareWholeDelete(analyzeTarget(statement, analysis));
    const byRow = prepareChange((current) => analyzeDelete(statement, current), analysis);
    return run ? { ...byRow, run } : byRow;
  },
};
