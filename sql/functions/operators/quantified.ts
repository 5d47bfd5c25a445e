import {
  arrayDepth,
  arrayOf,
  BOOLEAN,
  type DataType,
  equalityKeyFor,
  TEXT,
  type Value,
  type ValueArray,
} from '../../../values/index.js';
import { type CallSite, scalar, type ScalarFunction, type TypePattern } from '../definition.js';
import { type Comparison, comparisonFor, COMPARISONS } from './comparison.js';
import { likeTest } from './like.js';

type Test = (left: never, element: never) => boolean;
type Quantified = (left: Value, array: ValueArray | null) => boolean | null;

/** `decisive` is the outcome of one element that settles the whole: true for ANY, false for ALL. */
function scanElements(test: Test, decisive: boolean): Quantified {
  return (left, array) => {
    if (array === null) return null;
    let unknown = false;
    for (const element of array) {
      if (left === null || element === null) unknown = true;
      else if (test(left as never, element as never) === decisive) return decisive;
    }
    return unknown ? null : !decisive;
  };
}

/** `= ANY` and `<> ALL` of an array that is the same for all rows, as IN lists are. */
function lookUpInSet(type: DataType, array: ValueArray, decisive: boolean): Quantified {
  const keyOf = equalityKeyFor(type);
  const keys = new Set<unknown>(
    keyOf ? array.map((item) => (item === null ? null : keyOf(item))) : array,
  );
  const otherwise = keys.has(null) ? null : !decisive;
  return (left) => {
    if (left === null) return array.length === 0 ? !decisive : null;
    return keys.has(keyOf ? keyOf(left) : left) ? decisive : otherwise;
  };
}

/** Defines `left OPERATOR ANY (array)` and `left OPERATOR ALL (array)`. */
export function quantify(
  operator: string,
  parameters: readonly TypePattern[],
  testFor: (site: CallSite) => Test,
): ScalarFunction[] {
  return (['any', 'all'] as const).map((quantifier) => {
    const name = `${operator} ${quantifier}`;
    const decisive = quantifier === 'any';
    const bind = (site: CallSite): Quantified => {
      const array = site.constants[1] as ValueArray | null | undefined;
      return array && (name === '= any' || name === '<> all')
        ? lookUpInSet(site.types[0]!, array, decisive)
        : scanElements(testFor(site), decisive);
    };
    return scalar(name, `Whether the operator holds for ${quantifier} of an array's elements.`, [
      { parameters, returns: BOOLEAN, acceptsNulls: true, bind },
    ]);
  });
}

function quantifiedLike(operator: string, ignoreCase: boolean): ScalarFunction[] {
  const parameters = [TEXT, arrayOf(TEXT)];
  return [
    ...quantify(operator, parameters, () => likeTest(ignoreCase)),
    ...quantify(`not ${operator}`, parameters, () => {
      const matches = likeTest(ignoreCase);
      return (text: string, pattern: string) => !matches(text, pattern);
    }),
  ];
}

export const quantifiedOperators = [
  ...(Object.keys(COMPARISONS) as Comparison[]).flatMap((operator) =>
    quantify(operator, ['T', 'T[]'], ({ types }) => comparisonFor(operator, types[0]!)),
  ),
  ...quantifiedLike('like', false),
  ...quantifiedLike('ilike', true),
  scalar('$flatten', 'Takes one level out of a nested array, for ANY and ALL to look inside.', [
    {
      parameters: ['any[]'],
      returns: ({ types: [type] }) =>
        type?.kind === 'array' && arrayDepth(type) > 1 ? type.element : type!,
      run: (array: readonly (ValueArray | null)[]) => array.flatMap((inner) => inner ?? [null]),
    },
  ]),
];
