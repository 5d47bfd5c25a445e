/** Derives something from a part of a plan once, and keeps it for as long as the plan is cached. */
export function memoize<Key extends object, Result>(
  derive: (key: Key) => Result,
): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    if (!results.has(key)) results.set(key, derive(key));
    return results.get(key) as Result;
  };
}
