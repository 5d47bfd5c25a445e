import {
  addNumeric,
  divideNumeric,
  multiplyNumeric,
  negateNumeric,
  NUMERIC,
  remainderNumeric,
  subtractNumeric,
} from '../../../values/index.js';
import { scalar, type ScalarOverload } from '../definition.js';

function binary(run: (a: string, b: string) => string): ScalarOverload {
  return { parameters: [NUMERIC, NUMERIC], returns: NUMERIC, run };
}

export const numericArithmetic = [
  scalar('+', 'Adds NUMERICs exactly.', [binary(addNumeric)]),
  scalar('-', 'Subtracts or negates NUMERICs exactly.', [
    binary(subtractNumeric),
    { parameters: [NUMERIC], returns: NUMERIC, run: negateNumeric },
  ]),
  scalar('*', 'Multiplies NUMERICs exactly.', [binary(multiplyNumeric)]),
  scalar('/', 'Divides NUMERICs, to at least 16 digits.', [binary(divideNumeric)]),
  scalar('%', 'The exact remainder of NUMERICs.', [binary(remainderNumeric)], {
    aliases: ['mod', 'modulus'],
  }),
];
