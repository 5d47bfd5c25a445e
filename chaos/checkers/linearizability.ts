// Searches for an order of one register's operations that explains every answer, and in which each
// takes effect between its start and its end. It walks the history once and keeps every
// configuration that is still possible. An operation is placed only when its end forces that, so
// the cost grows with how many overlap and not with the length of the history.
//
// No value is written twice, which tames writes whose outcome is unknown. If such a value was read,
// its write took effect before that read ended. If it never was, it can only explain a
// compare-and-set that failed, and any other unread value would do as well, so they are counted.
import { eventsOf, type Span } from './history.js';

/** A swap expects only a value that some read has given. */
export type Access =
  | { readonly kind: 'read'; readonly value: number }
  | { readonly kind: 'write'; readonly value: number }
  | { readonly kind: 'swap'; readonly expected: number; readonly value: number }
  | { readonly kind: 'failedSwap'; readonly expected: number };

/** A write or swap whose outcome is unknown ends at infinity, and need not take effect at all. */
export interface Step extends Span {
  readonly access: Access;
}

const UNREAD = NaN;

interface Configuration {
  readonly value: number;
  /** The open steps that have taken effect, as a bit for each. */
  readonly placed: bigint;
  /** How many unread writes have taken effect. Fewer leaves more ways to go on. */
  readonly spent: number;
}

/** The first step that no order can explain, if there is one. */
export function findUnexplained<Item extends Step>(
  initialValue: number,
  steps: readonly Item[],
): Item | undefined {
  const search = new Search(initialValue);
  for (const { isStart, item } of eventsOf(withKnownEnds(steps))) {
    if (isStart) search.open(item);
    else if (!search.close(item)) return item.original;
  }
  return undefined;
}

function withKnownEnds<Item extends Step>(steps: readonly Item[]): (Step & { original: Item })[] {
  const readBy = new Map<number, number>();
  for (const { access, end } of steps) {
    if (access.kind === 'read')
      readBy.set(access.value, Math.min(end, readBy.get(access.value) ?? Infinity));
  }
  return steps.map((original) => {
    const { access, start, end } = original;
    if (end !== Infinity || access.kind === 'failedSwap') return { access, start, end, original };
    // Just after the reader's end, so that the reader is the one blamed if it came too early.
    const knownEnd = Math.max(start, readBy.get(access.value) ?? Infinity) + 0.5;
    return { access, start, end: knownEnd, original };
  });
}

class Search {
  #configurations: Configuration[];
  readonly #bits = new Map<Step, bigint>();
  #unreadWrites = 0;
  /** The values that an unread swap may replace. No value returns, so these need no count. */
  readonly #swappable = new Set<number>();

  constructor(value: number) {
    this.#configurations = [{ value, placed: 0n, spent: 0 }];
  }

  open(step: Step): void {
    if (step.end !== Infinity) this.#bits.set(step, this.#freeBit());
    else if (step.access.kind === 'swap') this.#swappable.add(step.access.expected);
    else this.#unreadWrites++;
  }

  /** Keeps the configurations in which the step has taken effect, and says whether any is left. */
  close(step: Step): boolean {
    const bit = this.#bits.get(step)!;
    const best = new Map<string, Configuration>();
    const queue = this.#configurations;
    for (const configuration of queue) {
      const key = `${configuration.value} ${configuration.placed}`;
      if ((best.get(key)?.spent ?? Infinity) <= configuration.spent) continue;
      best.set(key, configuration);
      if ((configuration.placed & bit) === 0n) queue.push(...this.#successors(configuration));
    }
    this.#bits.delete(step);
    this.#configurations = [...best.values()]
      .filter(({ placed }) => (placed & bit) !== 0n)
      .map((configuration) => ({ ...configuration, placed: configuration.placed ^ bit }));
    return this.#configurations.length > 0;
  }

  #successors({ value, placed, spent }: Configuration): Configuration[] {
    const moves = [];
    for (const [{ access }, bit] of this.#bits) {
      const next = (placed & bit) === 0n ? valueAfter(access, value) : undefined;
      if (next === undefined) continue;
      const move = { value: next, placed: placed | bit, spent };
      // A step that changes nothing stands in no other's way, so placing it now loses no order.
      if (access.kind === 'read' || access.kind === 'failedSwap') return [move];
      moves.push(move);
    }
    if (this.#swappable.has(value)) moves.push({ value: UNREAD, placed, spent });
    else if (spent < this.#unreadWrites) moves.push({ value: UNREAD, placed, spent: spent + 1 });
    return moves;
  }

  #freeBit(): bigint {
    const taken = new Set(this.#bits.values());
    let bit = 1n;
    while (taken.has(bit)) bit <<= 1n;
    return bit;
  }
}

/** Undefined if the access cannot happen while the register holds the value. */
function valueAfter(access: Access, value: number): number | undefined {
  switch (access.kind) {
    case 'read':
      return access.value === value ? value : undefined;
    case 'write':
      return access.value;
    case 'swap':
      return access.expected === value ? access.value : undefined;
    case 'failedSwap':
      return access.expected === value ? undefined : value;
  }
}
