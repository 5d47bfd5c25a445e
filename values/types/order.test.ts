import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  arrayOf,
  BIGINT,
  comparatorFor,
  compareText,
  type DataType,
  DOUBLE,
  equalityKeyFor,
  INTERVAL,
  IP,
  NUMERIC,
  OBJECT,
  objectOf,
  REGCLASS,
  TEXT,
  TIMETZ,
  UNTYPED,
  type Value,
} from '../index.js';
import { texts, types, valuesOfType } from '../testing/arbitraries.js';

function haveOneKey(type: DataType, left: Value, right: Value): boolean {
  const key = equalityKeyFor(type) ?? ((value: Value) => value);
  return new Set([key(left), key(right)]).size === 1;
}

// Each case is groups of equal values, in ascending order.
test.each<[DataType, Value[][]]>([
  [DOUBLE, [[-Infinity], [-1], [0, -0], [Infinity], [NaN, NaN]]],
  [BIGINT, [[-(2n ** 63n)], [2 ** 53 - 1], [2n ** 53n], [2n ** 53n + 1n]]],
  [
    NUMERIC,
    [
      ['-10'],
      ['-9.5', '-9.50'],
      ['-0.1'],
      ['0', '0.00'],
      ['0.09'],
      ['2'],
      ['2.01'],
      ['10', '10.0'],
    ],
  ],
  [TEXT, [[''], ['a'], ['a '], ['\uffff'], ['😀']]],
  [{ kind: 'character', length: 3 }, [['', '   '], ['a', 'a  '], ['a\t ']]],
  [IP, [['::1'], ['9.0.0.0'], ['10.0.0.2'], ['10.0.0.10'], ['255.0.0.0'], ['ff::'], ['100::']]],
  [
    INTERVAL,
    [
      [[0, 0, -1]],
      [
        [1, 0, 0],
        [0, 30, 0],
      ],
      [[0, 364, 0]],
      [
        [12, 0, 0],
        [0, 365, 0],
      ],
    ],
  ],
  [TIMETZ, [[[7200e6, 3600]], [[3600e6, 0]], [[0, -7200]]]],
  [
    REGCLASS,
    [
      [[0, 'a']],
      [[0, 'b']],
      [
        [7, 'z'],
        [7, '7'],
      ],
    ],
  ],
  [arrayOf(NUMERIC), [[[]], [['1'], ['1.0']], [['1', '2']], [['1', null]], [[null]]]],
  [arrayOf(TEXT), [[['']], [['a', 'b']], [['a,b']], [['null']], [[null]]]],
  [
    OBJECT,
    [
      [{}],
      [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ],
      [{ a: '1' }],
      [{ a: null }],
      [{ b: 0 }],
    ],
  ],
  [objectOf([{ name: 'n', type: NUMERIC }]), [[{ n: '9' }, { n: '9.0' }], [{ n: '10' }]]],
  [
    UNTYPED,
    [
      [false],
      [true],
      [0, -0],
      [2 ** 70, 2n ** 70n],
      [NaN],
      [''],
      ['NaN'],
      [[]],
      [[0], [-0]],
      [[1e21], [10n ** 21n]],
      [[NaN]],
      [['NaN']],
      [{}],
    ],
  ],
])('the order of $kind', (type, groups) => {
  const ranked = groups.flatMap((group, rank) => group.map((value) => ({ value, rank })));
  for (const left of ranked) {
    for (const right of ranked) {
      const found = [
        Math.sign(comparatorFor(type)(left.value, right.value)) + 0,
        haveOneKey(type, left.value, right.value),
      ];
      expect([left, right, ...found]).toEqual([
        left,
        right,
        Math.sign(left.rank - right.rank),
        left.rank === right.rank,
      ]);
    }
  }
});

test('every order is total, and keys are equal exactly for equal values', () => {
  const lists = types.chain((type) => fc.tuple(fc.constant(type), fc.array(valuesOfType(type))));
  const property = fc.property(lists, ([type, values]) => {
    const compare = comparatorFor(type);
    const present = values.filter((value) => value !== null);
    const sorted = [...present, ...structuredClone(present)].sort(compare);
    return sorted.every((left, index) =>
      sorted.slice(index).every((right) => {
        const order = Math.sign(compare(left, right));
        return (
          order <= 0 &&
          order === -Math.sign(compare(right, left)) &&
          (order === 0) === haveOneKey(type, left, right)
        );
      }),
    );
  });
  fc.assert(property, { numRuns: 1000 });
});

test('text is in the order of its UTF-8', () => {
  const agrees = (left: string, right: string) =>
    Math.sign(compareText(left, right)) === Buffer.compare(Buffer.from(left), Buffer.from(right));
  fc.assert(fc.property(texts, texts, agrees), { numRuns: 2000 });
});
