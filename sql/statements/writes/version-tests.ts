// The rules of optimistic concurrency. A version is one of a row, so WHERE must say of which.
import { SystemColumn } from '../../../shard/index.js';
import { type ColumnId, SqlError } from '../../../values/index.js';
import type { TableColumns } from '../../analyzer/table-columns.js';
import {
  columnsOf,
  conjunctsOf,
  type Expression,
  isCallOf,
  isInvariant,
} from '../../planner/expression.js';

const { seqNo, primaryTerm, version } = SystemColumn;

const RULE =
  'in the WHERE clause with equals comparisons, and if there are also equals comparisons on primary key columns';
const SEQ_NO_RULE = `"_seq_no" and "_primary_term" can only be used together ${RULE}`;
const VERSION_RULE = `"_version" can only be used ${RULE}`;

export function checkVersionTests(condition: Expression, columns: TableColumns): void {
  checkAlternative(conjunctsOf(condition), columns);
}

function checkAlternative(conjuncts: readonly Expression[], columns: TableColumns): void {
  const idsIn = (expressions: readonly Expression[]): ColumnId[] => {
    const used = columnsOf(expressions);
    return columns.stored.flatMap(({ column, stored }) =>
      used.some(({ id }) => id === column.id) ? stored : [],
    );
  };
  const versionsIn = (expressions: readonly Expression[]): ColumnId[] =>
    idsIn(expressions).filter((id) => id === seqNo || id === primaryTerm || id === version);
  const tested = versionsIn(conjuncts);
  if (tested.length === 0) return;
  const [choice, ...otherChoices] = conjuncts.filter(
    (each) => each.kind === 'or' && versionsIn([each]).length > 0,
  );
  if (choice?.kind === 'or' && otherChoices.length === 0) {
    const common = conjuncts.filter((each) => each !== choice);
    for (const branch of choice.args)
      checkAlternative([...common, ...conjunctsOf(branch)], columns);
    return;
  }
  const rule = tested.includes(version) ? VERSION_RULE : SEQ_NO_RULE;
  if (tested.includes(version) && tested.length > 1) {
    throw new SqlError(
      'invalidVersioning',
      '"_version" cannot be used together with "_seq_no" and "_primary_term"',
    );
  }
  const isIncomplete = tested.includes(seqNo) !== tested.includes(primaryTerm);
  if (isIncomplete || versionsIn(conjuncts.filter((each) => !isEquality(each))).length > 0)
    throw new SqlError('invalidVersioning', rule);
  const pinned = idsIn(conjuncts.filter(isEquality));
  if (!columns.identity.every((id) => pinned.includes(id))) throw new SqlError('unsupported', rule);
}

function isEquality(condition: Expression): boolean {
  return (
    (isCallOf(condition, '=') || isCallOf(condition, '= any')) && condition.args.some(isInvariant)
  );
}
