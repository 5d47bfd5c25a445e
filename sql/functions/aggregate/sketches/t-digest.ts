// Dunning and Ertl's t-digest: sorted clusters of values, which are small near both ends. The
// published packages keep a tree of objects, and shuffle it with the global random source.
import { NO_GROUPS, withRoom } from '../group-arrays.js';

/** Pairs of a cluster's mean and its number of values, in the order of the means. */
export type Clusters = ArrayLike<number>;

/** Up to this many times `compression` values are kept singly, which makes results exact. */
const SLACK = 10;
/** The two typed arrays' own objects. */
const OVERHEAD_BYTES = 400;

function mergeClusters(left: Clusters, right: Clusters): Float64Array {
  const merged = new Float64Array(left.length + right.length);
  for (let l = 0, r = 0; l + r < merged.length;) {
    const isLeft = r === right.length || (l < left.length && left[l]! <= right[r]!);
    merged[l + r] = isLeft ? left[l]! : right[r]!;
    merged[l + r + 1] = isLeft ? left[l + 1]! : right[r + 1]!;
    if (isLeft) l += 2;
    else r += 2;
  }
  return merged;
}

/** The value a share of the way from `low` to `high`, or the nearer one if either is infinite. */
function between(low: number, high: number, share: number): number {
  if (Number.isFinite(high - low)) return low + (high - low) * share;
  return share < 0.5 ? low : high;
}

export class TDigest {
  readonly #compression: number;
  #clusters = NO_GROUPS;
  #pending = NO_GROUPS;
  #pendingCount = 0;
  #count = 0;

  constructor(compression: number) {
    this.#compression = compression;
  }

  /** Counts the pending values twice, for the pairs that reading the digest turns them into. */
  get bytes(): number {
    return OVERHEAD_BYTES + this.#clusters.byteLength + this.#pending.byteLength * 2;
  }

  /** Not for NaN. */
  add(value: number): void {
    this.#pending = withRoom(this.#pending, this.#pendingCount + 1);
    this.#pending[this.#pendingCount++] = value;
    this.#count++;
    if (this.#pendingCount >= this.#compression * SLACK) {
      this.#clusters = this.#compressed(this.clusters());
      this.#pendingCount = 0;
    }
  }

  merge(other: Clusters): void {
    for (let at = 1; at < other.length; at += 2) this.#count += other[at]!;
    this.#clusters = this.#compressed(mergeClusters(this.clusters(), other));
    this.#pendingCount = 0;
  }

  /** Each pending value is a cluster of its own. */
  clusters(): Float64Array {
    const sorted = this.#pending.subarray(0, this.#pendingCount).sort();
    const singles = new Float64Array(sorted.length * 2).fill(1);
    for (let at = 0; at < sorted.length; at++) singles[at * 2] = sorted[at]!;
    return mergeClusters(this.#clusters, singles);
  }

  /** A cluster's limit follows the square root of its distance from the ends, which stay single. */
  #compressed(clusters: Float64Array): Float64Array {
    if (clusters.length <= this.#compression * SLACK * 2) return clusters;
    // Clusters are kept at half their size, since those of merged digests overlap.
    const factor = (Math.PI / (2 * this.#compression)) ** 2;
    let last = 0;
    let before = 0;
    for (let at = 2; at < clusters.length; at += 2) {
      const mean = clusters[at]!;
      const joined = clusters[last + 1]! + clusters[at + 1]!;
      const margin = Math.min(before, this.#count - before - joined);
      const isClose = mean === clusters[last] || Number.isFinite(mean - clusters[last]!);
      if (isClose && joined * joined <= factor * margin * (this.#count - margin)) {
        clusters[last] = between(clusters[last]!, mean, clusters[at + 1]! / joined);
        clusters[last + 1] = joined;
      } else {
        before += clusters[last + 1]!;
        last += 2;
        clusters[last] = mean;
        clusters[last + 1] = clusters[at + 1]!;
      }
    }
    return clusters.slice(0, last + 2);
  }

  quantiles(fractions: readonly number[]): number[] {
    const clusters = this.clusters();
    return fractions.map((fraction) => valueAtRank(clusters, fraction * this.#count));
  }
}

/** A single value fills its whole rank. A larger cluster has its mean at its middle. */
function valueAtRank(clusters: Clusters, rank: number): number {
  let passed = 0;
  let previousEnd = 0;
  for (let at = 0; at < clusters.length; at += 2) {
    const size = clusters[at + 1]!;
    const inset = size === 1 ? 0 : size / 2;
    const start = passed + inset;
    if (rank < start) {
      const previous = clusters[Math.max(0, at - 2)]!;
      return between(previous, clusters[at]!, (rank - previousEnd) / (start - previousEnd));
    }
    passed += size;
    previousEnd = passed - inset;
    if (rank < previousEnd) return clusters[at]!;
  }
  return clusters[clusters.length - 2]!;
}
