import { SqlError } from '../../../values/index.js';
import { validateSchemaName } from '../../catalog/catalog.js';
import type * as syntax from '../../parser/index.js';
import { counted, type Handler } from '../statement.js';
import { submitEach } from './submit.js';

export const createSchema: Handler<syntax.CreateSchema> = {
  command: 'CREATE SCHEMA',
  prepare({ name, ifNotExists }, { catalog }) {
    // The metadata does not know of the schemas that always exist.
    const exists = catalog.schemas().includes(name);
    if (exists && !ifNotExists)
      throw new SqlError('schemaExists', `Schema '${name}' already exists`);
    if (!exists) validateSchemaName(name);
    const commands = exists ? [] : [{ kind: 'createSchema', name } as const];
    return {
      run: async (execution) =>
        counted(await submitEach(ifNotExists && 'schemaExists', commands, execution)),
    };
  },
};
