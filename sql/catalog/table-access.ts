import {
  parameterValue,
  type Partition,
  type Table,
  TABLE_PARAMETERS,
} from '../../cluster/index.js';
import { SqlError } from '../../values/index.js';
import { fullName } from './catalog.js';

const { readOnly, readOnlyAllowDelete, blockRead, blockWrite, blockMetadata } = TABLE_PARAMETERS;

const BLOCKS = {
  read: [blockRead],
  write: [readOnly, readOnlyAllowDelete, blockWrite],
  alter: [readOnly, readOnlyAllowDelete, blockMetadata],
  drop: [readOnly, blockMetadata],
};

export type Access = keyof typeof BLOCKS;

/** Refuses what a closed table, or a block on it or the partition, does not allow. */
export function requireAccess(table: Table, access: Access, partition?: Partition): void {
  const what = partition?.ident
    ? `A partition of ${fullName(table)}`
    : `The table ${fullName(table)}`;
  if (access !== 'drop' && (table.definition.closed || partition?.closed)) {
    throw new SqlError('operationNotAllowed', `${what} is closed. ALTER TABLE ... OPEN opens it`);
  }
  for (const block of BLOCKS[access]) {
    if (parameterValue(block, table.definition, partition)) {
      throw new SqlError('blocked', `${what} allows no ${access} while "${block.name}" is set`);
    }
  }
}
