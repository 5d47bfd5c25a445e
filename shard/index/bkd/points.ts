// One part of a BKD tree. Every leaf but the last is full, and node `n` of a level covers nodes `2n`
// and `2n + 1` of the level below, so the inner nodes follow from the leaves and are not stored.
//
//   directory   u32 points | int32s of the leaves' positions
//               | for each dimension: float64s of minimums | float64s of maximums
//   leaf        int32s of rows | for each dimension: float64s of coordinates
export const LEAF_POINTS = 512;

export interface Points {
  readonly rows: Int32Array;
  /** One array for each dimension. */
  readonly coordinates: readonly Float64Array[];
}
