import { RESERVED_WORDS, RESTRICTED_WORDS } from '../tokens/vocabulary.js';

const PLAIN_NAME = /^[a-z_][a-z\d_]*$/;

/** A name as SQL, in double quotes only if it could be read as something else without them. */
export function quoteIdentifier(name: string): string {
  const plain = PLAIN_NAME.test(name) && !RESERVED_WORDS.has(name) && !RESTRICTED_WORDS.has(name);
  return plain ? name : doubleQuote(name);
}

export function doubleQuote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** The parts of a dotted name as SQL. */
export function quoteName(parts: readonly string[]): string {
  return parts.map(quoteIdentifier).join('.');
}

export function quoteString(value: string): string {
  return `'${value.replaceAll("'", "''")}'`;
}
