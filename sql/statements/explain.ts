import { batchFromRows, setting, settingKinds, SqlError, TEXT } from '../../values/index.js';
import { Profile } from '../execution/profile.js';
import type * as syntax from '../parser/index.js';
import { explain } from '../planner/explain.js';
import { readOptions } from './options.js';
import { type Handler, returning, runPlan } from './statement.js';

const OPTIONS = {
  analyze: setting(
    'analyze',
    settingKinds.boolean,
    false,
    'Runs the query, and shows what each step did.',
  ),
  costs: setting(
    'costs',
    settingKinds.boolean,
    true,
    'Shows the rows that each step is expected to give.',
  ),
  verbose: setting(
    'verbose',
    settingKinds.boolean,
    false,
    'No effect: the plan is always shown in full.',
  ),
};

const COLUMNS = [{ name: 'QUERY PLAN', type: TEXT }];

export function explainStatement(
  prepare: Handler<syntax.Statement>['prepare'],
): Handler<syntax.Explain> {
  return {
    command: 'EXPLAIN',
    prepare({ statement, options }, analysis) {
      const { plan } = prepare(statement, analysis);
      if (!plan)
        throw new SqlError('unsupported', 'EXPLAIN needs a query, or a write that reads rows');
      const optionsOf = readOptions(OPTIONS, options, analysis);
      return {
        columns: COLUMNS,
        async run(execution) {
          const { analyze, costs } = optionsOf(execution.environment);
          if (analyze && statement.kind !== 'query')
            throw new SqlError('unsupported', 'EXPLAIN ANALYZE needs a query');
          const profile = analyze ? new Profile() : undefined;
          if (profile) {
            const batches = runPlan(plan, execution, { profile });
            while (!(await batches.next()).done);
          }
          return returning(COLUMNS, [batchFromRows([TEXT], [[explain(plan, { costs, profile })]])]);
        },
      };
    },
  };
}
