/** Why a statement failed, as far as a client can tell. */
export type Failure =
  /** Nothing was written, and trying again may work. */
  | 'unavailable'
  /** It may have taken effect, wholly or in part, or may yet at any later time. */
  | 'unknown'
  // Refusals that a workload may have asked for. Nothing was written.
  | 'noTable'
  | 'tableExists'
  | 'noColumn'
  | 'invalidValue'
  /** An error that the product should never give. */
  | 'unexpected';

export type Outcome = 'ok' | Failure;

/** Positions in the order of all starts and ends. A clock would give ties, and these have none. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** One statement, as its client saw it. It has a result if its outcome is `ok`. */
export interface Operation<Call = { readonly kind: string }, Result = unknown> extends Span {
  readonly workload: string;
  readonly client: string;
  readonly call: Call;
  readonly outcome: Outcome;
  readonly result?: Result;
  readonly error?: string;
  readonly startMs: number;
  readonly endMs: number;
}

/** A broken promise, with the operations that show it. */
export interface Violation {
  readonly message: string;
  readonly operations: readonly Operation[];
}

export function violation(message: string, ...operations: (Operation | undefined)[]): Violation {
  return { message, operations: operations.filter((operation) => operation !== undefined) };
}

export function mayHaveTakenEffect(outcome: Outcome): boolean {
  return outcome === 'ok' || outcome === 'unknown' || outcome === 'unexpected';
}

/** The position by which an operation has had whatever effect it will have. */
export function settledAt({ outcome, end }: Operation): number {
  return outcome === 'ok' || !mayHaveTakenEffect(outcome) ? end : Infinity;
}

/** Each item's start and end, in the order in which they happened. */
export function eventsOf<Item extends Span>(
  items: readonly Item[],
): { readonly isStart: boolean; readonly item: Item }[] {
  return items
    .flatMap((item) => [
      { at: item.start, isStart: true, item },
      { at: item.end, isStart: false, item },
    ])
    .filter(({ at }) => at !== Infinity)
    .sort((first, second) => first.at - second.at);
}

export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
