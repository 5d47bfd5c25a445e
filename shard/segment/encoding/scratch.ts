/** Longer arrays are rare, and not worth keeping. */
const MAX_KEPT_LENGTH = 2 ** 18;

export type Allocate<Values> = (length: number) => Values;

/**
 * Gives arrays with arbitrary contents, each valid until the next call. Allocating an array the
 * size of a block takes longer than decoding into it.
 */
export function scratch<Values extends Int32Array | Float64Array>(
  Class: new (length: number) => Values,
): Allocate<Values> {
  let kept = new Class(0);
  let last = kept;
  return (length) => {
    if (length === last.length) return last;
    if (length > MAX_KEPT_LENGTH) return new Class(length);
    if (length > kept.length) kept = new Class(length);
    return (last = kept.subarray(0, length) as Values);
  };
}
