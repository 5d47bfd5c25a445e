import { countFunctions } from './aggregate/count.js';
import { extremeFunctions } from './aggregate/extremes.js';
import { sumFunctions } from './aggregate/sums.js';
import type { FunctionDefinition } from './definition.js';
import { numericArithmetic } from './math/numeric-arithmetic.js';
import { powerFunctions } from './math/powers.js';
import { randomFunctions } from './math/random.js';
import { roundingFunctions } from './math/rounding.js';
import { trigonometricFunctions } from './math/trigonometry.js';
import { arithmeticOperators } from './operators/arithmetic.js';
import { comparisonOperators } from './operators/comparison.js';
import { constructors } from './operators/constructors.js';
import { likeOperators } from './operators/like.js';
import { quantifiedOperators } from './operators/quantified.js';
import { storedRowFunctions } from './operators/stored-rows.js';
import { subscripts } from './operators/subscripts.js';
import { timeArithmetic } from './time/arithmetic.js';
import { clockFunctions } from './time/clock.js';
import { dateFormatFunctions } from './time/date-format.js';
import { fieldFunctions } from './time/fields.js';
import { truncationFunctions } from './time/truncation.js';
import { zoneFunctions } from './time/zones.js';
import { rankingFunctions } from './window/ranking.js';
import { seriesFunctions } from './table/series.js';
import { unnestFunctions } from './table/unnest.js';

/** Every built-in function, under its heading in the reference. Families may share a name. */
export const FAMILIES: Readonly<Record<string, readonly FunctionDefinition[]>> = {
  Operators: [
    ...comparisonOperators,
    ...arithmeticOperators,
    ...numericArithmetic,
    ...likeOperators,
    ...quantifiedOperators,
    ...constructors,
    ...subscripts,
    ...storedRowFunctions,
  ],
  'Date and time': [
    ...clockFunctions,
    ...truncationFunctions,
    ...fieldFunctions,
    ...dateFormatFunctions,
    ...zoneFunctions,
    ...timeArithmetic,
  ],
  Mathematics: [
    ...roundingFunctions,
    ...powerFunctions,
    ...trigonometricFunctions,
    ...randomFunctions,
  ],
  Aggregates: [...countFunctions, ...sumFunctions, ...extremeFunctions],
  'Window functions': rankingFunctions,
  'Table functions': [...seriesFunctions, ...unnestFunctions],
};
