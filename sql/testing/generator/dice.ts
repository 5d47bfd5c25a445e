import type { Random } from '../../../raft/index.js';

export class Dice {
  readonly #random: Random;

  constructor(random: Random) {
    this.#random = random;
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    return low + Math.floor(this.#random() * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.#random() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)]!;
  }

  /** Runs one of the alternatives. */
  oneOf<Result>(...alternatives: (() => Result)[]): Result {
    return this.pick(alternatives)();
  }

  several<Item>(low: number, high: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  /** The text with that probability, and otherwise nothing. */
  maybe(probability: number, make: () => string): string {
    return this.chance(probability) ? make() : '';
  }
}
