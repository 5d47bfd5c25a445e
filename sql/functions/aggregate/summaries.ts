import { UNTYPED, type Value, type ValueArray } from '../../../values/index.js';
import type { Accumulator, AggregateOverload, CallSite } from '../definition.js';
import { SLOT_BYTES } from './group-arrays.js';

/** The state of one group, for the aggregates whose states differ in size. */
export interface Summary {
  readonly bytes: number;
  add(first: never, second: never): void;
  /** Plain data, which later rows must not change. */
  save(): Value;
  merge(saved: never): void;
  result(): Value;
}

export interface SummaryKind {
  /** How many leading arguments are data. The others are settings, taken from the first row. */
  readonly dataCount?: 1 | 2;
  readonly open: (site: CallSite, ...settings: never[]) => Summary;
  /** The result without rows, if that is not NULL. */
  readonly empty?: Value;
}

/** A summary's object and its settings. */
const GROUP_BYTES = 160;

class Summaries implements Accumulator {
  readonly #groups: ({ summary: Summary; settings: ValueArray } | undefined)[] = [];
  readonly #kind: SummaryKind;
  readonly #site: CallSite;
  #bytes = 0;

  constructor(kind: SummaryKind, site: CallSite) {
    this.#kind = kind;
    this.#site = site;
  }

  get bytes(): number {
    return this.#bytes + this.#groups.length * SLOT_BYTES;
  }

  reserve(groupCount: number): void {
    while (this.#groups.length < groupCount) this.#groups.push(undefined);
  }

  add(group: number, first: never, second: never, third: never): void {
    const summary =
      this.#groups[group]?.summary ??
      this.#open(
        group,
        [first, second, third].slice(this.#kind.dataCount ?? 1, this.#site.types.length),
      );
    const before = summary.bytes;
    summary.add(first, second);
    this.#bytes += summary.bytes - before;
  }

  merge(group: number, [settings, saved]: readonly [ValueArray, never]): void {
    const summary = this.#groups[group]?.summary ?? this.#open(group, settings);
    const before = summary.bytes;
    summary.merge(saved);
    this.#bytes += summary.bytes - before;
  }

  #open(group: number, settings: ValueArray): Summary {
    const summary = this.#kind.open(this.#site, ...(settings as never[]));
    this.#groups[group] = { summary, settings };
    this.#bytes += GROUP_BYTES + summary.bytes;
    return summary;
  }

  partial(group: number): Value {
    const state = this.#groups[group];
    return state ? [state.settings, state.summary.save()] : null;
  }

  result(group: number): Value {
    const state = this.#groups[group];
    return state ? state.summary.result() : (this.#kind.empty ?? null);
  }
}

export type Accumulation = Pick<AggregateOverload, 'partialTypes' | 'create'>;

/** For aggregates of up to three arguments. */
export function summarizing(kind: SummaryKind): Accumulation {
  return { partialTypes: () => [UNTYPED], create: (site) => new Summaries(kind, site) };
}
