// That a table, column or row exists is a fact that some operations make and others break. Where
// they overlap with a statement, it may find the fact either way. Where they do not, it may not.
import {
  groupBy,
  mayHaveTakenEffect,
  type Operation,
  settledAt,
  type Violation,
  violation,
} from './history.js';

/** A row has one attribute, in a dynamic object. The first row to bring a key decides its type. */
export interface TableRow {
  readonly id: number;
  readonly part: number;
  readonly key: string;
  readonly value: number | string;
}

export type DefinitionCall = { readonly table: string } & (
  | { readonly kind: 'create' | 'drop' | 'truncate' | 'read' }
  | { readonly kind: 'dropPartition'; readonly part: number }
  | { readonly kind: 'addColumn' | 'readColumn'; readonly column: string }
  | { readonly kind: 'insert'; readonly row: TableRow }
);

/** Only a `read` has rows. */
export type DefinitionOperation = Operation<DefinitionCall, readonly TableRow[]>;

type Operations = readonly DefinitionOperation[];

interface Fact {
  readonly name: string;
  readonly makers: Operations;
  readonly breakers: Operations;
}

export function checkDefinitions(operations: Operations): Violation[] {
  return [...groupBy(operations, ({ call }) => call.table)].flatMap(([table, ofTable]) => [
    ...checkTable(table, ofTable),
  ]);
}

function* checkTable(table: string, operations: Operations): Iterable<Violation> {
  const effective = (isWanted: (call: DefinitionCall) => boolean): Operations =>
    operations.filter((operation) => isEffective(operation) && isWanted(operation.call));
  const drops = effective(({ kind }) => kind === 'drop');
  const creates = effective(({ kind }) => kind === 'create');
  const existence = { name: `Table ${table}`, makers: creates, breakers: drops };
  const rows = new Map<number, Fact & TableRow>();
  for (const insert of effective(({ kind }) => kind === 'insert')) {
    const { row } = insert.call as { row: TableRow };
    const breakers = effective((call) => removes(call, row));
    rows.set(row.id, { ...row, name: `Row ${row.id} of ${table}`, makers: [insert], breakers });
  }

  for (const operation of operations) {
    const { call, outcome, result } = operation;
    if (outcome === 'ok') yield* checkFact(existence, call.kind !== 'create', operation);
    if (outcome === 'noTable') yield* checkFact(existence, false, operation);
    if (outcome === 'tableExists') yield* checkFact(existence, true, operation);
    if (call.kind === 'readColumn' && (outcome === 'ok' || outcome === 'noColumn')) {
      const { column } = call;
      const makers = effective((other) => other.kind === 'addColumn' && other.column === column);
      const fact = { name: `Column ${column} of ${table}`, makers, breakers: drops };
      yield* checkFact(fact, outcome === 'ok', operation);
    }
    if (call.kind === 'insert' && outcome === 'invalidValue') {
      const { key } = call.row;
      // A number can give a key its type and then fail to be written, so refused rows count too.
      const isExplained = operations.some(
        (other) => other.start < operation.end && bringsNumber(other.call, key),
      );
      if (!isExplained || bringsNumber(call, key))
        yield violation(`A value for ${key} of ${table} was refused without a clash`, operation);
    }
    if (call.kind === 'read' && result) yield* checkRead(operation, result, rows);
  }
}

/** A statement that removes rows may be part of the way through them when its table is dropped. */
function isEffective({ call, outcome }: DefinitionOperation): boolean {
  const removesRows = call.kind === 'dropPartition' || call.kind === 'truncate';
  return mayHaveTakenEffect(outcome) || (removesRows && outcome === 'noTable');
}

function removes(call: DefinitionCall, row: TableRow): boolean {
  if (call.kind === 'dropPartition') return call.part === row.part;
  return call.kind === 'drop' || call.kind === 'truncate';
}

function bringsNumber(call: DefinitionCall, key: string): boolean {
  return call.kind === 'insert' && call.row.key === key && typeof call.row.value === 'number';
}

function* checkRead(
  read: DefinitionOperation,
  found: readonly TableRow[],
  rows: ReadonlyMap<number, Fact & TableRow>,
): Iterable<Violation> {
  const byId = groupBy(found, ({ id }) => id);
  for (const row of rows.values()) yield* checkFact(row, byId.has(row.id), read);
  for (const [id, copies] of byId) {
    const row = rows.get(id);
    if (!row) yield violation(`Row ${id} was read, though no insert may have written it`, read);
    else if (copies.length > 1) yield violation(`${row.name} is there twice`, read, ...row.makers);
    else if (textOf(copies[0]!) !== textOf(row))
      yield violation(`${row.name} is not as it was written`, read, ...row.makers);
  }
  for (const [key, ofKey] of groupBy(found, (row) => row.key)) {
    if (new Set(ofKey.map(({ value }) => typeof value)).size > 1)
      yield violation(`The column ${key} has values of two types`, read);
  }
}

/** A text column stores a number as its digits. */
function textOf({ part, key, value }: TableRow): string {
  return `${part} ${key} ${value}`;
}

function* checkFact(
  { name, makers, breakers }: Fact,
  wasFound: boolean,
  observer: DefinitionOperation,
): Iterable<Violation> {
  const began = (other: DefinitionOperation): boolean =>
    other !== observer && other.start < observer.end;
  const wasAcknowledged = ({ outcome, end }: DefinitionOperation): boolean =>
    outcome === 'ok' && end < observer.start;
  if (wasFound) {
    const last = breakers.filter(wasAcknowledged).sort((a, b) => b.start - a.start)[0];
    const isPossible = makers.some(
      (maker) => began(maker) && settledAt(maker) > (last?.start ?? -Infinity),
    );
    if (!isPossible) yield violation(`${name} was found when it could not exist`, observer, last);
    return;
  }
  const proof = makers.find(
    (maker) =>
      wasAcknowledged(maker) &&
      !breakers.some((breaker) => began(breaker) && settledAt(breaker) > maker.start),
  );
  if (proof) yield violation(`${name} was not found when it had to exist`, observer, proof);
}
