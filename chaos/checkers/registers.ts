import {
  groupBy,
  mayHaveTakenEffect,
  type Operation,
  settledAt,
  type Violation,
  violation,
} from './history.js';
import { type Access, findUnexplained } from './linearizability.js';

export const INITIAL_VALUE = 0;

/** Every write has a value of its own. A swap expects the version in which it read `expected`. */
export type RegisterCall = { readonly key: number } & (
  | { readonly kind: 'read' }
  | { readonly kind: 'write'; readonly value: number }
  | { readonly kind: 'swap'; readonly expected: number; readonly value: number }
);

export interface Version {
  readonly value: number;
  readonly seqNo: number;
  readonly primaryTerm: number;
}

/** A read gives the rows that it found, and the others how many they changed. */
export type RegisterOperation = Operation<RegisterCall, readonly Version[] | number>;

export function checkRegisters(operations: readonly RegisterOperation[]): Violation[] {
  const malformed = operations.filter((operation) => !hasPossibleResult(operation));
  if (malformed.length > 0)
    return malformed.map((operation) => violation('A register is not one row', operation));
  return [...groupBy(operations, ({ call }) => call.key)].flatMap(([key, ofKey]) => [
    ...checkLinearizable(key, ofKey),
    ...checkVersions(key, ofKey),
  ]);
}

function hasPossibleResult({ call, outcome, result }: RegisterOperation): boolean {
  if (outcome !== 'ok') return true;
  if (typeof result === 'object') return result.length === 1;
  return result === 1 || (result === 0 && call.kind === 'swap');
}

function checkLinearizable(key: number, operations: readonly RegisterOperation[]): Violation[] {
  const steps = operations.flatMap((operation) => {
    const access = accessOf(operation);
    return access ? [{ access, start: operation.start, end: settledAt(operation), operation }] : [];
  });
  const unexplained = findUnexplained(INITIAL_VALUE, steps)?.operation;
  if (!unexplained) return [];
  const before = operations
    .filter((other) => other !== unexplained && other.start < unexplained.end)
    .sort((first, second) => first.end - second.end);
  const message = `Register ${key} is not linearizable: no order explains the first of these`;
  return [violation(message, unexplained, ...before.slice(-10))];
}

function accessOf({ call, outcome, result }: RegisterOperation): Access | undefined {
  if (call.kind === 'read')
    return typeof result === 'object' ? { kind: 'read', value: result[0]!.value } : undefined;
  if (!mayHaveTakenEffect(outcome)) return undefined;
  return call.kind === 'swap' && result === 0
    ? { kind: 'failedSwap', expected: call.expected }
    : call;
}

/** A write that was applied twice in a row looks like one, except for its `_seq_no`. */
function checkVersions(key: number, operations: readonly RegisterOperation[]): Violation[] {
  const reads = operations.flatMap((operation) =>
    typeof operation.result === 'object' ? [{ ...operation.result[0]!, operation }] : [],
  );
  const pairs = [
    ...groupBy(reads, ({ value }) => value).values(),
    ...groupBy(reads, ({ seqNo }) => seqNo).values(),
  ];
  return pairs.flatMap(([first, ...others]) => {
    const other = others.find(
      ({ value, seqNo }) => value !== first!.value || seqNo !== first!.seqNo,
    );
    const message = `The values of register ${key} and their _seq_no are not one to one`;
    return other ? [violation(message, first!.operation, other.operation)] : [];
  });
}
