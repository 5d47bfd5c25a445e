import {
  BIGINT,
  BYTE,
  converter,
  DOUBLE,
  type Int64,
  INTEGER,
  MAX_NUMERIC_SCALE,
  negateNumeric,
  NUMERIC,
  numericFromDouble,
  numericScale,
  REAL,
  roundNumeric,
  SMALLINT,
  trimNumeric,
  truncateToInt64,
} from '../../../values/index.js';
import { scalar, type ScalarOverload } from '../definition.js';
import { checkedInteger, subtractBigints } from '../operators/arithmetic.js';

type Rounding = Parameters<typeof roundNumeric>[2];

/** DOUBLE comes first, as the type of a parameter or a string. */
function toWhole(ofDouble: (value: number) => Int64, rounding: Rounding): ScalarOverload[] {
  return [
    { parameters: [DOUBLE], returns: BIGINT, run: ofDouble },
    {
      parameters: [REAL],
      returns: INTEGER,
      run: (value: number) => checkedInteger(Number(ofDouble(value))),
    },
    { parameters: [INTEGER], returns: INTEGER, run: (value: number) => value },
    { parameters: [BIGINT], returns: BIGINT, run: (value: Int64) => value },
    {
      parameters: [NUMERIC],
      returns: NUMERIC,
      run: (value: string) => roundNumeric(value, 0, rounding),
    },
  ];
}

function toPlaces(value: string, places: number, rounding: Rounding): string {
  if (-places > value.length) return '0';
  return roundNumeric(value, Math.min(places, MAX_NUMERIC_SCALE), rounding);
}

function truncateToDouble(value: string, places: number): number {
  return Number(toPlaces(value, Math.min(places, numericScale(value)), 'truncate'));
}

function signOfNumeric(value: string): number {
  return value.startsWith('-') ? -1 : Number(trimNumeric(value) !== '0');
}

export const roundingFunctions = [
  scalar('abs', 'The absolute value.', [
    ...[DOUBLE, REAL].map((type): ScalarOverload => ({
      parameters: [type],
      returns: type,
      run: Math.abs,
      inline: ([value]) => `Math.abs(${value!})`,
    })),
    ...[INTEGER, SMALLINT, BYTE].map((type): ScalarOverload => {
      const checked = converter(BIGINT, type, 'implicit');
      return {
        parameters: [type],
        returns: type,
        run: (value: number) => checked(Math.abs(value)),
      };
    }),
    {
      parameters: [BIGINT],
      returns: BIGINT,
      run: (value: Int64) => (value < 0 ? subtractBigints(0, value) : value),
    },
    {
      parameters: [NUMERIC],
      returns: NUMERIC,
      run: (value: string) => (value.startsWith('-') ? negateNumeric(value) : value),
    },
  ]),
  scalar('sign', '-1, 0 or 1, as the number is negative, zero or positive.', [
    { parameters: [DOUBLE], returns: DOUBLE, run: Math.sign },
    { parameters: [NUMERIC], returns: NUMERIC, run: (value: string) => `${signOfNumeric(value)}` },
  ]),
  scalar(
    'ceil',
    'The smallest whole number that is not less than the number.',
    toWhole((value) => truncateToInt64(Math.ceil(value)), 'ceiling'),
    { aliases: ['ceiling'] },
  ),
  scalar(
    'floor',
    'The largest whole number that is not greater than the number.',
    toWhole((value) => truncateToInt64(Math.floor(value)), 'floor'),
  ),
  scalar(
    'round',
    'Rounds to a whole number, or to decimal places: a half goes up for a float alone, and otherwise away from zero.',
    [
      ...toWhole((value) => truncateToInt64(Math.round(value)), 'nearest'),
      {
        parameters: [NUMERIC, INTEGER],
        returns: NUMERIC,
        run: (value: string, places: number) => toPlaces(value, places, 'nearest'),
      },
    ],
  ),
  scalar('trunc', 'Rounds toward zero, to a whole number or to decimal places.', [
    ...toWhole((value) => truncateToInt64(value), 'truncate'),
    {
      parameters: [DOUBLE, INTEGER],
      returns: DOUBLE,
      run: (value: number, places: number) =>
        Number.isFinite(value) ? truncateToDouble(numericFromDouble(value), places) : value,
    },
    { parameters: [NUMERIC, INTEGER], returns: DOUBLE, run: truncateToDouble },
  ]),
];
