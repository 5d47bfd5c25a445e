import {
  parameterValue,
  type Partition,
  type Table,
  TABLE_PARAMETERS,
} from '../../cluster/index.js';
import { SqlError } from '../../values/index.js';
import { fullName } from './catalog.js';

const { readOnly, readOnlyAllowDelete, blockRead, blockWrite, blockMetadata } = TABLE_PARAMETERS;

/** What stands in the way of each kind of access, and what a message calls that. */
const ACCESS = {
  read: { words: 'read', needsOpen: true, blocks: [blockRead] },
  write: { words: 'write', needsOpen: true, blocks: [readOnly, readOnlyAllowDelete, blockWrite] },
  alter: {
    words: 'change',
    needsOpen: false,
    blocks: [readOnly, readOnlyAllowDelete, blockMetadata],
  },
  drop: { words: 'drop', needsOpen: false, blocks: [readOnly, blockMetadata] },
  dropPartition: { words: 'delete', needsOpen: true, blocks: [readOnly, blockWrite] },
};

export type Access = keyof typeof ACCESS;

/** Refuses what a closed table, or a block or hold on it or the partition, does not allow. */
export function requireAccess(table: Table, access: Access, partition?: Partition): void {
  const refusal = refusalOf(table, access, partition);
  if (refusal) throw refusal;
}

export function refusalOf(
  table: Table,
  access: Access,
  partition?: Partition,
): SqlError | undefined {
  const { words, needsOpen, blocks } = ACCESS[access];
  const what = partition?.ident
    ? `A partition of ${fullName(table)}`
    : `The table ${fullName(table)}`;
  if (needsOpen && (table.definition.closed || partition?.closed)) {
    return new SqlError('operationNotAllowed', `${what} is closed. ALTER TABLE ... OPEN opens it`);
  }
  const block = blocks.find((each) => parameterValue(each, table.definition, partition));
  if (block)
    return new SqlError('blocked', `${what} allows no ${words} while "${block.name}" is set`);
  if (access === 'write' && isHeld(table, partition)) {
    return new SqlError('blocked', `${what} allows no write until an ALTER TABLE has finished`);
  }
  return undefined;
}

function isHeld({ hold }: Table, partition: Partition | undefined): boolean {
  return hold !== undefined && (!hold.resharding || hold.resharding.partition === partition?.ident);
}

export function isBlock(parameterName: string): boolean {
  return parameterName.startsWith('blocks.');
}
