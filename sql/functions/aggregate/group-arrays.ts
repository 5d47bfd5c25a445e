/** The array itself if it has room for all the groups, or else a longer copy. */
export function withRoom(array: Float64Array, groupCount: number, initial = 0): Float64Array {
  if (groupCount <= array.length) return array;
  const longer = new Float64Array(Math.max(groupCount, array.length * 2));
  longer.set(array);
  return initial === 0 ? longer : longer.fill(initial, array.length);
}

export const NO_GROUPS: Float64Array = new Float64Array(0);

/** What an element of a plain array takes, besides the value that it refers to. */
export const SLOT_BYTES = 8;
