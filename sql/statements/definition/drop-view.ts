import type { View } from '../../../cluster/index.js';
import { SqlError } from '../../../values/index.js';
import { fullName, type NamedRelation } from '../../catalog/catalog.js';
import type * as syntax from '../../parser/index.js';
import { counted, type Handler } from '../statement.js';
import { dropDependentViews } from './dependent-views.js';
import { submitEach } from './submit.js';

export const dropView: Handler<syntax.DropRelations> = {
  command: 'DROP VIEW',
  prepare({ names, ifExists, cascade }, { catalog, searchPath }) {
    const present = names.filter((name) => !ifExists || catalog.find(name, searchPath));
    const views = [...new Set(present.map((name) => asView(catalog.resolve(name, searchPath))))];
    const commands = views.map(({ schema, name }) => ({ kind: 'dropView', schema, name }) as const);
    return {
      async run(execution) {
        if (cascade) await dropDependentViews(views, execution);
        return counted(await submitEach(ifExists && 'unknownRelation', commands, execution));
      },
    };
  },
};

function asView(relation: NamedRelation): View {
  if (relation.kind === 'view') return relation.view;
  throw new SqlError('operationNotAllowed', `"${fullName(relation.table)}" is a table, not a view`);
}
