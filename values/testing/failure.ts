import { SqlError } from '../errors.js';

/** The kind and message of the `SqlError` that `action` throws, as 'outOfRange: ...'. */
export function failure(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof SqlError) return `${error.kind}: ${error.message}`;
    throw error;
  }
  return 'no failure';
}
