import { DOUBLE } from '../../../values/index.js';
import { scalar } from '../definition.js';

export const randomFunctions = [
  scalar(
    'random',
    'A random number from 0 up to, but not including, 1.',
    [{ parameters: [], returns: DOUBLE, bind: (site) => site.random }],
    { volatility: 'volatile' },
  ),
];
