import { isUtf8 } from 'node:buffer';
import { SqlError } from '../../values/index.js';

const REPLACEMENT_CHARACTER = '\uFFFD';

/** Refuses bytes that are not UTF-8, which Node.js would replace without a word. */
export function decodeUtf8(bytes: Buffer, start = 0, end = bytes.length): string {
  const text = bytes.toString('utf8', start, end);
  if (text.includes(REPLACEMENT_CHARACTER) && !isUtf8(bytes.subarray(start, end))) {
    throw new SqlError('invalidEncoding', 'The request holds bytes that are not valid UTF-8');
  }
  return text;
}
