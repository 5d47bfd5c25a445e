import {
  BOOLEAN,
  comparatorFor,
  type DataType,
  type Value,
  type ValueArray,
} from '../../../values/index.js';
import { scalar, type ScalarFunction } from '../definition.js';

/** Passes over NULLs, and gives NULL only if there is nothing else. */
export function extremeFinder(
  type: DataType,
  which: 'smallest' | 'largest',
): (values: ValueArray) => Value {
  const compare = comparatorFor(type);
  const direction = which === 'largest' ? 1 : -1;
  return (values) => {
    let best: Value = null;
    for (const value of values) {
      if (value !== null && (best === null || direction * compare(value, best) > 0)) best = value;
    }
    return best;
  };
}

function extreme(name: string, which: 'smallest' | 'largest'): ScalarFunction {
  return scalar(name, `The ${which} argument that is not NULL.`, [
    {
      parameters: ['T'],
      rest: 'T',
      returns: 'T',
      acceptsNulls: true,
      bind({ resultType }) {
        const find = extremeFinder(resultType, which);
        return (...values: Value[]) => find(values);
      },
    },
  ]);
}

export const conditionalFunctions = [
  extreme('greatest', 'largest'),
  extreme('least', 'smallest'),
  scalar('nullif', 'NULL if the arguments are equal, and otherwise the first.', [
    {
      parameters: ['T', 'T'],
      returns: 'T',
      acceptsNulls: true,
      bind({ resultType }) {
        const compare = comparatorFor(resultType);
        return (value: Value, other: Value) =>
          value !== null && other !== null && compare(value, other) === 0 ? null : value;
      },
    },
  ]),
  scalar('ignore3vl', 'The condition, with false in place of NULL.', [
    {
      parameters: [BOOLEAN],
      returns: BOOLEAN,
      acceptsNulls: true,
      run: (condition: boolean | null) => condition === true,
    },
  ]),
];
