/** States an invariant. Assertions stay on in production: stopping beats writing wrong data. */
export function assert(condition: unknown, message: string): asserts condition {
  if (!condition) throw new Error(`Assertion failed: ${message}`);
}
