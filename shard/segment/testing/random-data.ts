import { seededRandom } from '../../../raft/testing/index.js';
import {
  buildVector,
  type DataType,
  narrowInteger,
  objectFrom,
  type Value,
} from '../../../values/index.js';

/** Seeded choices. */
export class Dice {
  readonly fraction: () => number;

  constructor(seed: number) {
    this.fraction = seededRandom(seed);
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)]!;
  }

  times<Item>(limit: number, make: () => Item): Item[] {
    return Array.from({ length: this.below(limit) }, make);
  }
}

export interface Shape {
  readonly type: DataType;
  readonly value: (dice: Dice, row: number) => Value;
}

const SPECIAL = [NaN, Infinity, -Infinity, -0, 0, 5e-324, Number.MAX_VALUE, 0.1 + 0.2];
const PIECES = ['a', 'b', 'ab', '', 'é', '\u{1f600}', '\uffee', '\ue000', '\0', 'x'.repeat(70)];

const shape = (kind: string, value: Shape['value']): Shape => ({
  type: { kind } as DataType,
  value,
});

export function arraysOf({ type, value }: Shape): Shape {
  return {
    type: { kind: 'array', element: type },
    value: (dice, row) => dice.times(4, () => (dice.below(8) === 0 ? null : value(dice, row))),
  };
}

/** Kinds of column, between them reaching every encoding. */
export const SHAPES = {
  flags: shape('boolean', (dice) => dice.below(2) === 0),
  constant: shape('integer', () => -7),
  integers: shape('integer', (dice) => dice.below(2 ** 32) | 0),
  smallIntegers: shape('integer', (dice) => dice.below(2000) - 1000),
  runs: shape('integer', (_, row) => Math.imul(Math.floor(row / 37), 0x9e3779b1)),
  statuses: shape('integer', (dice) => dice.pick([200, 404, 500_000, -(2 ** 31)])),
  seconds: shape('bigint', (dice, row) => 1.7e12 + (row * 3 + dice.below(3)) * 1000),
  safeIntegers: shape(
    'bigint',
    (dice) => (dice.below(2 ** 26) - 2 ** 25) * 2 ** 27 + dice.below(9),
  ),
  wideSteps: shape('bigint', (dice) => dice.below(2 ** 20) * 3 * 2 ** 22 + 3 * dice.below(50)),
  bigints: shape('bigint', (dice) =>
    narrowInteger(
      dice.pick([-(2n ** 63n), -500n, 2n ** 53n - 500n, 2n ** 63n - 1000n]) +
        BigInt(dice.below(1000)),
    ),
  ),
  decimals: shape('double', (dice) => (dice.below(20_000) - 5000) / 100),
  patchedDecimals: shape('double', (dice) =>
    dice.below(30) === 0 ? dice.pick(SPECIAL) : dice.below(1e5) / 1000,
  ),
  doubles: shape('double', (dice) => (dice.fraction() - 0.5) / (dice.fraction() + 1e-9)),
  specials: shape('double', (dice) => dice.pick(SPECIAL)),
  reals: shape('real', (dice) => Math.fround((dice.fraction() - 0.5) * 10 ** dice.below(30))),
  decimalReals: shape('real', (dice) => Math.fround(dice.below(5000) / 10)),
  devices: shape('text', (dice) => `device-${dice.below(300)}`),
  text: shape('text', (dice) => dice.times(6, () => dice.pick(PIECES)).join('')),
  brokenText: shape('text', (dice) =>
    dice.times(3, () => dice.pick(['\ud83d', '\ude00', 'a'])).join(''),
  ),
  addresses: shape('ip', (dice) =>
    dice.pick([
      `10.${dice.below(256)}.0.${dice.below(256)}`,
      `2001:db8:${(dice.below(4095) + 1).toString(16)}::${(dice.below(9) + 1).toString(16)}`,
      `::${dice.below(9) + 1}`,
    ]),
  ),
  points: shape('geo_point', (dice) => [
    dice.below(36_000) / 100 - 180,
    dice.fraction() * 180 - 90,
  ]),
  objects: shape('object', (dice) =>
    objectFrom(
      dice.times(3, () => [
        dice.pick(['a', '__proto__']),
        dice.pick([0, -0, 'x', [1n << 60n], null]),
      ]),
    ),
  ),
} satisfies Record<string, Shape>;

export function randomValues(dice: Dice, { value }: Shape, count: number, nullShare = 0): Value[] {
  return Array.from({ length: count }, (_, row) =>
    dice.fraction() < nullShare ? null : value(dice, row),
  );
}

export function randomVector(dice: Dice, of: Shape, count: number, nullShare = 0) {
  return buildVector(of.type, randomValues(dice, of, count, nullShare));
}
