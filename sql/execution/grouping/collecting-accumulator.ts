import { equalityKeyFor, type Value, type ValueArray, valueBytes } from '../../../values/index.js';
import type { Accumulator } from '../../functions/definition.js';
import type { Expression } from '../../planner/expression.js';
import type { SortKey } from '../../planner/plan.js';
import { keyComparator } from '../sorting/compare-rows.js';

export interface Collection {
  readonly args: readonly Expression[];
  readonly distinct: boolean;
  readonly order: readonly SortKey[];
}

/**
 * Gives any aggregate DISTINCT and ORDER BY: it keeps each group's rows, which are the arguments
 * and then the sort keys, and feeds them to the real accumulator at the end.
 */
export class CollectingAccumulator implements Accumulator {
  bytes = 0;
  readonly #groups: (Map<unknown, ValueArray> | undefined)[] = [];
  readonly #create: () => Accumulator;
  readonly #argumentCount: number;
  readonly #distinctKeyOf: ((row: ValueArray) => unknown) | undefined;
  readonly #comparators: ((left: Value, right: Value) => number)[];

  constructor({ args, distinct, order }: Collection, create: () => Accumulator) {
    this.#create = create;
    this.#argumentCount = args.length;
    this.#distinctKeyOf = distinct ? argumentsKey(args) : undefined;
    this.#comparators = order.map(keyComparator);
  }

  reserve(groupCount: number): void {
    while (this.#groups.length < groupCount) this.#groups.push(undefined);
  }

  add(group: number, ...row: Value[]): void {
    const rows = (this.#groups[group] ??= new Map());
    const key = this.#distinctKeyOf ? this.#distinctKeyOf(row) : rows.size;
    if (rows.has(key)) return;
    rows.set(key, row);
    this.bytes += valueBytes(row);
  }

  partial(group: number): ValueArray[] {
    return [...(this.#groups[group]?.values() ?? [])];
  }

  merge(group: number, rows: readonly ValueArray[]): void {
    for (const row of rows) this.add(group, ...row);
  }

  result(group: number): Value {
    const accumulator = this.#create();
    accumulator.reserve(1);
    for (const row of this.partial(group).sort((left, right) => this.#compare(left, right))) {
      accumulator.add(0, ...(row.slice(0, this.#argumentCount) as never[]));
    }
    return accumulator.result(0);
  }

  #compare(left: ValueArray, right: ValueArray): number {
    for (const [index, compare] of this.#comparators.entries()) {
      const at = this.#argumentCount + index;
      const order = compare(left[at] as Value, right[at] as Value);
      if (order !== 0) return order;
    }
    return 0;
  }
}

function argumentsKey(args: readonly Expression[]): (row: ValueArray) => unknown {
  if (args.length > 1) {
    const fields = args.map(({ type }) => ({ name: '', type }));
    const keyOf = equalityKeyFor({ kind: 'record', fields })!;
    return (row) => keyOf(row.slice(0, args.length));
  }
  const keyOf = equalityKeyFor(args[0]!.type);
  return ([value = null]) => (keyOf && value !== null ? keyOf(value) : value);
}
