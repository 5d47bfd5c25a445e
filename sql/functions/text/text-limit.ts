import { SqlError } from '../../../values/index.js';

/** The longest text that a function makes, in UTF-16 units. */
const MAX_TEXT_LENGTH = 50_000_000;

/** Call it before the text is made. */
export function checkTextLength(length: number): void {
  if (length <= MAX_TEXT_LENGTH) return;
  throw new SqlError(
    'limitExceeded',
    `The resulting text would be longer than the limit of ${MAX_TEXT_LENGTH} characters`,
  );
}

export function appendText(text: string, more: string): string {
  checkTextLength(text.length + more.length);
  return text + more;
}
