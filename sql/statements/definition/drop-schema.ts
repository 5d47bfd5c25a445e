import { SqlError } from '../../../values/index.js';
import { DEFAULT_SCHEMA, validateSchemaName } from '../../catalog/catalog.js';
import { BLOB_SCHEMA } from '../../catalog/names.js';
import { requireAccess } from '../../catalog/table-access.js';
import type * as syntax from '../../parser/index.js';
import { counted, type Handler } from '../statement.js';
import { dropDependentViews } from './dependent-views.js';
import { submitEach } from './submit.js';

export const dropSchema: Handler<syntax.DropSchema> = {
  command: 'DROP SCHEMA',
  prepare({ names, ifExists, cascade }, { catalog }) {
    for (const name of names) {
      validateSchemaName(name);
      if (name === DEFAULT_SCHEMA || name === BLOB_SCHEMA)
        throw new SqlError('invalidSchemaName', `The schema "${name}" cannot be dropped`);
      if (!ifExists && !catalog.schemas().includes(name))
        throw new SqlError('unknownSchema', `Schema '${name}' unknown`);
    }
    const isInside = ({ schema }: { schema: string }): boolean => names.includes(schema);
    const tables = [...catalog.state.tables.values()].filter(isInside);
    const views = [...catalog.state.views.values()].filter(isInside);
    for (const table of tables) requireAccess(table, 'drop');
    const commands = [...new Set(names)].map(
      (name) => ({ kind: 'dropSchema', name, cascade }) as const,
    );
    return {
      async run(execution) {
        if (cascade) await dropDependentViews([...tables, ...views], execution);
        return counted(await submitEach(ifExists && 'unknownSchema', commands, execution));
      },
    };
  },
};
