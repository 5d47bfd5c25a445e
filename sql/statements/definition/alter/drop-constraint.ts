import type { Table } from '../../../../cluster/index.js';
import { SqlError } from '../../../../values/index.js';
import { fullName } from '../../../catalog/catalog.js';
import type { Execution } from '../../statement.js';
import { changeDefinition } from './change-definition.js';

export function dropConstraint(table: Table, name: string, execution: Execution): Promise<void> {
  return changeDefinition(table, execution, (draft) => {
    const { checks } = draft.definition;
    if (!checks.some((check) => check.name === name)) {
      const names = checks.map((check) => check.name).join(', ') || 'none';
      throw new SqlError(
        'invalidArgument',
        `${fullName(table)} has no CHECK constraint named "${name}". It has: ${names}`,
      );
    }
    draft.change({ checks: checks.filter((check) => check.name !== name) });
  });
}
