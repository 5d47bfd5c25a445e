import { countFunctions } from './aggregate/count.js';
import { extremeFunctions } from './aggregate/extremes.js';
import { sumFunctions } from './aggregate/sums.js';
import type { FunctionDefinition } from './definition.js';
import { arithmeticOperators } from './operators/arithmetic.js';
import { comparisonOperators } from './operators/comparison.js';
import { constructors } from './operators/constructors.js';
import { likeOperators } from './operators/like.js';
import { quantifiedOperators } from './operators/quantified.js';
import { storedRowFunctions } from './operators/stored-rows.js';
import { subscripts } from './operators/subscripts.js';
import { rankingFunctions } from './window/ranking.js';
import { seriesFunctions } from './table/series.js';
import { unnestFunctions } from './table/unnest.js';

/** Every built-in function, under its heading in the reference. Families may share a name. */
export const FAMILIES: Readonly<Record<string, readonly FunctionDefinition[]>> = {
  Operators: [
    ...comparisonOperators,
    ...arithmeticOperators,
    ...likeOperators,
    ...quantifiedOperators,
    ...constructors,
    ...subscripts,
    ...storedRowFunctions,
  ],
  Aggregates: [...countFunctions, ...sumFunctions, ...extremeFunctions],
  'Window functions': rankingFunctions,
  'Table functions': [...seriesFunctions, ...unnestFunctions],
};
