import { type DataType, REAL, SqlError } from '../../../values/index.js';
import { scalar } from '../definition.js';

/** An argument is not held to the dimensions of its parameter. */
const VECTOR: DataType = { kind: 'float_vector', dimensions: 1 };

function similarity(a: readonly number[], b: readonly number[]): number {
  if (a.length !== b.length) {
    throw new SqlError(
      'invalidArgument',
      `Vectors must have the same length, not ${a.length} and ${b.length}`,
    );
  }
  let squares = 0;
  for (let at = 0; at < a.length; at++) squares += (a[at]! - b[at]!) ** 2;
  return Math.fround(1 / (1 + squares));
}

export const vectorFunctions = [
  scalar('vector_similarity', '1 / (1 + d²), where d is the Euclidean distance of two vectors.', [
    { parameters: [VECTOR, VECTOR], returns: REAL, run: similarity },
  ]),
];
