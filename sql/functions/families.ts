import { booleanFunctions } from './aggregate/booleans.js';
import { collectionFunctions } from './aggregate/collections.js';
import { countFunctions } from './aggregate/count.js';
import { downsamplingFunctions } from './aggregate/downsampling.js';
import { extremeFunctions } from './aggregate/extremes.js';
import { hyperLogLogFunctions } from './aggregate/sketches/hyperloglog.js';
import { percentileFunctions } from './aggregate/sketches/percentile.js';
import { topKFunctions } from './aggregate/sketches/top-k.js';
import { sumFunctions } from './aggregate/sums.js';
import { varianceFunctions } from './aggregate/variances.js';
import { arrayBoundFunctions } from './containers/array-bounds.js';
import { arrayEditingFunctions } from './containers/array-editing.js';
import { arraySearchFunctions } from './containers/array-search.js';
import { arrayTextFunctions } from './containers/array-text.js';
import { arrayTotalFunctions } from './containers/array-totals.js';
import { objectFunctions } from './containers/objects.js';
import type { FunctionDefinition } from './definition.js';
import { pointFunctions } from './geo/points.js';
import { shapeFunctions } from './geo/shapes.js';
import { vectorFunctions } from './geo/vectors.js';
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
import { systemFunctions } from './system/index.js';
import { bitOperators } from './scalar/bits.js';
import { conditionalFunctions } from './scalar/conditionals.js';
import { networkOperators } from './scalar/networks.js';
import { randomIdFunctions } from './scalar/random-ids.js';
import { arrayPositionFunctions } from './table/array-positions.js';
import { seriesFunctions } from './table/series.js';
import { sleepFunctions } from './table/sleep.js';
import { unnestFunctions } from './table/unnest.js';
import { characterFunctions } from './text/characters.js';
import { compositionFunctions } from './text/composition.js';
import { encodingFunctions } from './text/encodings.js';
import { formatFunctions } from './text/format/format.js';
import { quotingFunctions } from './text/quoting.js';
import { regexFunctions } from './text/regex/functions.js';
import { regexOperators } from './text/regex/operators.js';
import { substringFunctions } from './text/substrings.js';
import { uriFunctions } from './text/uris.js';
import { timeArithmetic } from './time/arithmetic.js';
import { clockFunctions } from './time/clock.js';
import { dateFormatFunctions } from './time/date-format.js';
import { fieldFunctions } from './time/fields.js';
import { timeSeriesFunctions } from './time/series.js';
import { toCharFunctions } from './time/to-char.js';
import { truncationFunctions } from './time/truncation.js';
import { zoneFunctions } from './time/zones.js';
import { otherRowFunctions } from './window/other-rows.js';
import { rankingFunctions } from './window/ranking.js';

/** Every built-in function, under its heading in the reference. Families may share a name. */
export const FAMILIES: Readonly<Record<string, readonly FunctionDefinition[]>> = {
  Operators: [
    ...comparisonOperators,
    ...arithmeticOperators,
    ...numericArithmetic,
    ...likeOperators,
    ...quantifiedOperators,
    ...bitOperators,
    ...networkOperators,
    ...constructors,
    ...subscripts,
    ...storedRowFunctions,
  ],
  'Date and time': [
    ...clockFunctions,
    ...truncationFunctions,
    ...fieldFunctions,
    ...dateFormatFunctions,
    ...toCharFunctions,
    ...zoneFunctions,
    ...timeArithmetic,
  ],
  Mathematics: [
    ...roundingFunctions,
    ...powerFunctions,
    ...trigonometricFunctions,
    ...randomFunctions,
  ],
  Text: [
    ...characterFunctions,
    ...substringFunctions,
    ...compositionFunctions,
    ...formatFunctions,
    ...encodingFunctions,
    ...quotingFunctions,
    ...uriFunctions,
    ...randomIdFunctions,
  ],
  'Regular expressions': [...regexOperators, ...regexFunctions],
  Arrays: [
    ...arrayEditingFunctions,
    ...arraySearchFunctions,
    ...arrayBoundFunctions,
    ...arrayTotalFunctions,
    ...arrayTextFunctions,
  ],
  Objects: objectFunctions,
  Conditionals: conditionalFunctions,
  'Geometry and vectors': [...pointFunctions, ...shapeFunctions, ...vectorFunctions],
  'System information': systemFunctions,
  Aggregates: [
    ...countFunctions,
    ...sumFunctions,
    ...extremeFunctions,
    ...booleanFunctions,
    ...varianceFunctions,
    ...collectionFunctions,
    ...percentileFunctions,
    ...hyperLogLogFunctions,
    ...topKFunctions,
    ...downsamplingFunctions,
  ],
  'Window functions': [...rankingFunctions, ...otherRowFunctions],
  'Table functions': [
    ...seriesFunctions,
    ...timeSeriesFunctions,
    ...unnestFunctions,
    ...arrayPositionFunctions,
    ...sleepFunctions,
  ],
};
