import type { Operation, Outcome, Violation } from '../history.js';

export function operation<const Call, Result = never>(
  [start, end]: readonly [number, number],
  call: Call,
  outcome: Outcome = 'ok',
  result?: Result,
): Operation<Call, Result> {
  const times = { start, end, startMs: start, endMs: end };
  return { workload: 'test', client: 'client', call, outcome, result, ...times };
}

export function messagesOf(violations: readonly Violation[]): string[] {
  return violations.map(({ message }) => message);
}
