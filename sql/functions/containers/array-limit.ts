import { SqlError } from '../../../values/index.js';

/** The most elements in an array that a function makes. */
export const MAX_ARRAY_LENGTH = 5_000_000;

/** Call it before the array is made. */
export function checkArrayLength(length: number): void {
  if (length <= MAX_ARRAY_LENGTH) return;
  throw new SqlError(
    'limitExceeded',
    `The resulting array would be longer than the limit of ${MAX_ARRAY_LENGTH} elements`,
  );
}
