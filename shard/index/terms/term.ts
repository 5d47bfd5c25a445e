// One part of a term index. Terms are in the order of code points, in leaves of up to 128.
//
//   directory   u32 leaves | entries of first terms | int32s of positions
//               | int32s of the terms before each leaf | int32s of the postings before each leaf
//               (the last two with one more, for the totals)
//   leaf        entries of terms | int32s of terms + 1 offsets into the postings | int32s of postings
//
// The postings of a term are its rows, each as the distance from the one before, or from 0.

const MAX_TERM_LENGTH = 96;

/** Long text is indexed by its start. That keeps the order, so a search finds a superset. */
export function termOf(text: string): string {
  return text.length > MAX_TERM_LENGTH ? text.slice(0, MAX_TERM_LENGTH) : text;
}
