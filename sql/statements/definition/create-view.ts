import { SqlError } from '../../../values/index.js';
import type { Analysis } from '../../analyzer/context.js';
import { Parameters } from '../../analyzer/parameters.js';
import { analyzeView } from '../../analyzer/queries/tables.js';
import { rootContext } from '../../analyzer/standalone.js';
import { nameForNewRelation } from '../../catalog/catalog.js';
import { formatQuery, quoteIdentifier } from '../../parser/index.js';
import type * as syntax from '../../parser/index.js';
import { counted, type Handler } from '../statement.js';
import { submit } from './submit.js';

export const createView: Handler<syntax.CreateView> = {
  command: 'CREATE VIEW',
  prepare(statement, analysis) {
    const { searchPath } = analysis;
    const name = nameForNewRelation(statement.name, searchPath);
    const definition = { ...name, query: textOf(statement, name.name), searchPath, owner: '' };
    const stored: Analysis = { ...analysis, parameters: new Parameters([]) };
    const names = analyzeView(definition, rootContext(stored)).columns.map((column) => column.name);
    const repeated = names.find((each, index) => names.indexOf(each) !== index);
    if (repeated !== undefined) {
      throw new SqlError('invalidDefinition', `The view would have two columns named ${repeated}`);
    }
    return {
      async run(execution) {
        const view = { ...definition, owner: execution.job.user };
        await submit({ kind: 'createView', view, replace: statement.orReplace }, execution);
        return counted(1);
      },
    };
  },
};

function textOf({ query, columns }: syntax.CreateView, name: string): string {
  if (columns.length === 0) return formatQuery(query);
  const alias = `${quoteIdentifier(name)} (${columns.map(quoteIdentifier).join(', ')})`;
  return `SELECT * FROM (${formatQuery(query)}) AS ${alias}`;
}
