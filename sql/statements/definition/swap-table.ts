import { setting, settingKinds } from '../../../values/index.js';
import { requireAccess } from '../../catalog/table-access.js';
import type * as syntax from '../../parser/index.js';
import { readOptions } from '../options.js';
import { counted, type Handler } from '../statement.js';
import { submit } from './submit.js';

const OPTIONS = {
  dropSource: setting(
    'drop_source',
    settingKinds.boolean,
    false,
    "Drops the table that ends up with the source's name.",
  ),
};

export const swapTable: Handler<syntax.SwapTable> = {
  command: 'ALTER CLUSTER',
  prepare(statement, analysis) {
    const idOf = (name: readonly string[]): number => {
      const table = analysis.catalog.table(name, analysis.searchPath, 'SWAP TABLE');
      requireAccess(table, 'alter');
      return table.id;
    };
    const ids = { sourceId: idOf(statement.source), targetId: idOf(statement.target) };
    const optionsOf = readOptions(OPTIONS, statement.options, analysis);
    return {
      async run(execution) {
        await submit(
          { kind: 'swapTables', ...ids, ...optionsOf(execution.environment) },
          execution,
        );
        return counted(1);
      },
    };
  },
};
