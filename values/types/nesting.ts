import { SqlError } from '../errors.js';

/** How many arrays and objects may lie inside one another. Code past the edge recurses freely. */
export const MAX_NESTING_DEPTH = 100;

/** The depth of the contents of an array or object that lies inside `depth` others. */
export function descend(depth: number): number {
  if (depth < MAX_NESTING_DEPTH) return depth + 1;
  throw new SqlError(
    'limitExceeded',
    `A value is nested more than ${MAX_NESTING_DEPTH} levels deep`,
  );
}
