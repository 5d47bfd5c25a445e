import { TEXT } from '../../../values/index.js';
import { scalar } from '../definition.js';
import { ID_DIGITS } from '../operators/stored-rows.js';

/** 120 random bits, and as long as a row's `_id`. */
const ID_LENGTH = 20;

export const randomIdFunctions = [
  scalar(
    'gen_random_text_uuid',
    'A random ID of 20 characters, which suits a primary key.',
    [
      {
        parameters: [],
        returns: TEXT,
        bind({ random }) {
          const digit = (): string => ID_DIGITS[Math.floor(random() * ID_DIGITS.length)]!;
          return () => Array.from({ length: ID_LENGTH }, digit).join('');
        },
      },
    ],
    { volatility: 'volatile' },
  ),
];
