import { BIGINT } from '../../../values/index.js';
import { windowFunction } from '../definition.js';

export const rankingFunctions = [
  windowFunction('row_number', "The row's place in its partition, from 1.", [
    { parameters: [], returns: BIGINT, open: () => (row) => row + 1 },
  ]),
];
