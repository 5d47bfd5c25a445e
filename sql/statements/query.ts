import { analyzeTopQuery } from '../analyzer/queries/query.js';
import type * as syntax from '../parser/index.js';
import { optimize } from '../planner/optimize.js';
import { type Handler, runPlan } from './statement.js';

export const query: Handler<syntax.Query> = {
  command: 'SELECT',
  prepare(statement, analysis) {
    const relation = analyzeTopQuery(statement, analysis);
    const plan = optimize(relation.plan, analysis.columns);
    const columns = relation.columns.map(({ name, type }) => ({ name, type }));
    return {
      columns,
      plan,
      run: (execution) =>
        Promise.resolve({ kind: 'rows', columns, batches: runPlan(plan, execution) }),
    };
  },
};
