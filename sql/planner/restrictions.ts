import {
  arrayOf,
  type ColumnId,
  type DataType,
  INTEGER,
  isFloatType,
  isInstantType,
  isIntegerType,
  TEXT,
  typeKey,
  typePrecedence,
} from '../../values/index.js';
import {
  conjunctsOf,
  constant,
  type Expression,
  FALSE,
  functionName,
  isCallOf,
  isInvariant,
  TRUE,
} from './expression.js';
import type { Scan } from './plan.js';

export const MIRRORED = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

export type Comparison = keyof typeof MIRRORED;

/** A part of a scan's filter that tests one stored column against one value for the whole run. */
export interface Restriction {
  readonly column: ColumnId;
  /** Of the values compared. */
  readonly type: DataType;
  readonly test: Comparison | '= any' | 'like' | 'null' | 'notNull';
  readonly operand: Expression;
}

export function restrictionsOf(scan: Scan): Restriction[] {
  const storedIds = new Map(scan.columns.map(({ column, stored }) => [column.id, stored]));
  const restrictionFor = ({ subject, test, operand }: Candidate): Restriction | [] => {
    const column = withoutWidening(subject);
    const type = test === '=' && subject.type.kind === 'array' ? operand.type : subject.type;
    const usable = column.kind === 'column' && isInvariant(operand) && shardsCanTest(type, test);
    return usable ? { column: storedIds.get(column.id)!, type, test, operand } : [];
  };
  const candidates = conjunctsOf(scan.filter).flatMap(candidatesOf);
  const direct = candidates.flatMap(restrictionFor);
  const isOpen = ({ column }: Restriction): boolean =>
    !direct.some((each) => each.column === column && each.test.startsWith('='));
  return [...direct, ...candidates.flatMap(throughRowId).flatMap(restrictionFor).filter(isOpen)];
}

/** Whether the filter restricts every column of the primary key by one of these tests. */
export function pinsKey(scan: Scan, tests: readonly Restriction['test'][]): boolean {
  const pinned = restrictionsOf(scan).filter(({ test }) => tests.includes(test));
  return (
    scan.keyColumns.length > 0 &&
    scan.keyColumns.every((id) => pinned.some(({ column }) => column === id))
  );
}

type Candidate = Pick<Restriction, 'test' | 'operand'> & { readonly subject: Expression };

function candidatesOf(condition: Expression): Candidate[] {
  if (condition.kind === 'column') return [{ subject: condition, test: '=', operand: TRUE }];
  if (condition.kind === 'isNull')
    return [{ subject: condition.args[0]!, test: 'null', operand: TRUE }];
  if (isCallOf(condition, 'not')) {
    const negated = condition.args[0]!;
    return negated.kind === 'isNull'
      ? [{ subject: negated.args[0]!, test: 'notNull', operand: TRUE }]
      : [{ subject: negated, test: '=', operand: FALSE }];
  }
  return binaryCandidatesOf(condition);
}

function binaryCandidatesOf(condition: Expression): Candidate[] {
  if (condition.kind !== 'call' || condition.args.length !== 2) return [];
  const [left, right] = condition.args as [Expression, Expression];
  const name = functionName(condition);
  if (name === 'like') return [{ subject: left, test: name, operand: right }];
  if (name === '= any') {
    return [
      { subject: left, test: name, operand: right },
      // A shard takes a test on a column of arrays to be about its elements.
      { subject: right, test: '=', operand: left },
    ];
  }
  if (!Object.hasOwn(MIRRORED, name)) return [];
  return [
    { subject: left, test: name as Comparison, operand: right },
    { subject: right, test: MIRRORED[name as Comparison], operand: left },
  ];
}

/** A test of `_id` is also one of each column that `_id` is made from. */
function throughRowId({ subject, test, operand }: Candidate): Candidate[] {
  const isGenerated = isCallOf(subject, '$generated_id');
  if (!isGenerated && !isCallOf(subject, '$primary_key_id')) return [];
  if (test !== '=' && test !== '= any') return [];
  const keyCount = constant(isGenerated ? 0 : subject.args.length, INTEGER);
  return subject.args.map((part, position) => {
    const args = [operand, constant(null, part.type), constant(position, INTEGER), keyCount];
    const shaped = (type: DataType): DataType => (test === '=' ? type : arrayOf(type));
    const key = `$id_part(${typeKey(shaped(TEXT))},T,integer,integer)`;
    return { subject: part, test, operand: { kind: 'call', type: shaped(part.type), key, args } };
  });
}

/** Looks through a conversion that changes no value. */
function withoutWidening(expression: Expression): Expression {
  if (expression.kind !== 'cast') return expression;
  const source = expression.args[0]!;
  const [from, to] = [source.type, expression.type];
  const wider = typePrecedence(to) >= typePrecedence(from);
  const keepsValues =
    (isIntegerType(from) && isIntegerType(to) && wider) ||
    (to.kind === 'double' &&
      (from.kind === 'real' || (isIntegerType(from) && from.kind !== 'bigint'))) ||
    (isInstantType(from) && ['timestamp', 'timestamptz', 'bigint'].includes(to.kind)) ||
    (from.kind === 'text' && to.kind === 'text' && to.length === undefined);
  return keepsValues ? withoutWidening(source) : expression;
}

/** Shards compare values as they are stored, which for some types is not how SQL does. */
function shardsCanTest(type: DataType, test: Restriction['test']): boolean {
  if (test === 'null' || test === 'notNull') return true;
  if (isIntegerType(type) || isFloatType(type) || isInstantType(type)) return true;
  if (type.kind === 'text' || type.kind === 'ip') return true;
  return (type.kind === 'boolean' || type.kind === 'uuid') && test.startsWith('=');
}
