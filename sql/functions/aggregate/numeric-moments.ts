import { numericScale, parseNumeric, type Value } from '../../../values/index.js';
import { type Accumulation, summarizing, type Summary } from './summaries.js';

/** Exact sums of NUMERICs, as whole numbers: of units of 10^-scale, and of their squares. */
export interface Moments {
  readonly count: number;
  readonly scale: number;
  readonly sum: bigint;
  readonly squares: bigint;
}

type Saved = readonly [count: number, scale: number, sum: string, squares: string];

class NumericMoments implements Summary, Moments {
  bytes = 0;
  count = 0;
  scale = 0;
  sum = 0n;
  squares = 0n;
  readonly #finish: (moments: Moments) => Value;
  readonly #needsSquares: boolean;

  constructor(finish: (moments: Moments) => Value, needsSquares: boolean) {
    this.#finish = finish;
    this.#needsSquares = needsSquares;
  }

  add(value: string): void {
    const units = BigInt(value.replace('.', ''));
    this.#include(1, numericScale(value), units, this.#needsSquares ? units * units : 0n);
    this.#growTo(value);
  }

  merge([count, scale, sum, squares]: Saved): void {
    this.#include(count, scale, BigInt(sum), BigInt(squares));
    this.#growTo(sum);
  }

  /** A digit takes half a byte in the sum, and a whole one in the squares. */
  #growTo(digits: string): void {
    this.bytes = Math.max(this.bytes, 48 + 2 * (digits.length + this.scale));
  }

  #include(count: number, scale: number, sum: bigint, squares: bigint): void {
    if (scale !== this.scale) {
      const factor = 10n ** BigInt(Math.abs(scale - this.scale));
      if (scale < this.scale) {
        return this.#include(count, this.scale, sum * factor, squares * factor * factor);
      }
      this.sum *= factor;
      this.squares *= factor * factor;
      this.scale = scale;
    }
    this.count += count;
    this.sum += sum;
    this.squares += squares;
  }

  save(): Saved {
    return [this.count, this.scale, `${this.sum}`, `${this.squares}`];
  }

  result(): Value {
    return this.#finish(this);
  }
}

export function overNumerics(
  finish: (moments: Moments) => Value,
  { needsSquares = false } = {},
): Accumulation {
  return summarizing({ open: () => new NumericMoments(finish, needsSquares) });
}

export function numericTotal({ sum, scale }: Moments): string {
  return parseNumeric(`${sum}e-${scale}`);
}
