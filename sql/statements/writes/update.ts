import { type Analysis, type PendingApply, withApplies } from '../../analyzer/context.js';
import type * as syntax from '../../parser/index.js';
import { filter } from '../../planner/plan-tree.js';
import type { Handler } from '../statement.js';
import { analyzeAssignments } from './assignments.js';
import { ChangePlan } from './change-plan.js';
import { type Change, prepareChange } from './change-rows.js';
import { analyzeTarget } from './change-target.js';
import { analyzeReturning } from './returning.js';

function analyzeUpdate(statement: syntax.Update, analysis: Analysis): Change {
  const { table, columns, place, rows } = analyzeTarget(statement, analysis);
  const applies: PendingApply[] = [];
  const plan = new ChangePlan({
    table,
    columns,
    context: place.query,
    readsWholeRows: true,
    assignments: analyzeAssignments(statement.assignments, table, columns, {
      ...place,
      clause: 'SET',
      applies,
    }),
    rowsWhere: (conditions) => withApplies(filter(rows, conditions), applies),
  });
  return { mode: 'replace', plan, returning: analyzeReturning(statement, table, place.query) };
}

export const update: Handler<syntax.Update> = {
  command: 'UPDATE',
  prepare: (statement, analysis) =>
    prepareChange((current) => analyzeUpdate(statement, current), analysis),
};
