import {
  eventsOf,
  groupBy,
  mayHaveTakenEffect,
  type Operation,
  type Violation,
  violation,
} from './history.js';

/** `update` and `upsert` add one. */
export interface CounterCall {
  readonly kind: 'read' | 'update' | 'upsert';
  readonly key: number;
}

/** The result is the counter's value: after the increment, if it is one. Counters start at 0. */
export type CounterOperation = Operation<CounterCall, number>;

export function checkCounters(operations: readonly CounterOperation[]): Violation[] {
  return [...groupBy(operations, ({ call }) => call.key)].flatMap(([key, ofKey]) =>
    checkCounter(key, ofKey),
  );
}

function checkCounter(key: number, operations: readonly CounterOperation[]): Violation[] {
  const violations: Violation[] = [];
  const incrementTo = new Map<number, CounterOperation>();
  let highest: CounterOperation | undefined;
  let attempted = 0;
  for (const { isStart, item: operation } of eventsOf(operations)) {
    const { call, outcome, result: value } = operation;
    const increment = call.kind === 'read' ? 0 : 1;
    const report = (what: string, other?: CounterOperation): void =>
      void violations.push(violation(`Counter ${key} ${what}`, operation, other));
    if (isStart && mayHaveTakenEffect(outcome)) attempted += increment;
    if (value === undefined) continue;
    if (isStart) {
      const least = (highest?.result ?? 0) + increment;
      if (!(value >= least)) report(`gave ${value} when it had to give ${least} or more`, highest);
      continue;
    }
    if (value > attempted) report(`reached ${value} after at most ${attempted} increments`);
    if (value > (highest?.result ?? 0)) highest = operation;
    if (increment === 0) continue;
    if (incrementTo.has(value)) report(`was raised to ${value} twice`, incrementTo.get(value));
    incrementTo.set(value, operation);
  }
  return violations;
}
