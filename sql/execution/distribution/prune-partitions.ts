import type { Partition, Table } from '../../../cluster/index.js';
import type { Condition } from '../../../shard/index.js';
import type { Value } from '../../../values/index.js';
import { type PartitionKey, partitionKeysOf } from '../../catalog/partition-keys.js';
import { partitionValuesOf } from '../../catalog/partitions.js';
import type { Scan } from '../../planner/plan.js';
import type { Environment } from '../compiler/environment.js';
import { conditionsOf } from '../scan-conditions.js';

/** Past this many values, finding the key of each costs more than it is likely to save. */
const MAX_VALUES = 100;

/**
 * Leaves out the partitions that a condition on the source of a partition column rules out: with
 * `day AS date_trunc('day', ts)`, a row with `ts >= x` has `day >= date_trunc('day', x)`.
 */
export function prunePartitions(
  { definition }: Table,
  partitions: readonly Partition[],
  scan: Scan,
  environment: Environment,
): readonly Partition[] {
  if (partitions.length <= 1) return partitions;
  const conditions = conditionsOf(scan, environment);
  let remaining = partitions;
  for (const key of partitionKeysOf(definition)) {
    for (const condition of conditions) {
      const test = condition.column === key.source.id && keyTestFor(condition, key);
      if (!test) continue;
      remaining = remaining.filter((partition) => {
        const value = partitionValuesOf(partition)[key.position] ?? null;
        return value === null || test(value);
      });
    }
  }
  return remaining;
}

function keyTestFor(
  condition: Condition,
  { keyFor, compare, isMonotonic }: PartitionKey,
): ((key: Value) => boolean) | undefined {
  if (condition.kind === 'oneOf' && condition.values.length <= MAX_VALUES) {
    const keys = condition.values.map(keyFor);
    if (keys.includes(undefined)) return undefined;
    return (key) => keys.some((each) => compare(key, each!) === 0);
  }
  if (condition.kind !== 'range' || !isMonotonic) return undefined;
  const { lower, upper } = condition;
  const lowest = lower && keyFor(lower.value);
  // `ts < midnight` does not reach the day that starts then.
  const steps = upper && !upper.inclusive && Number.isSafeInteger(upper.value);
  const highest = upper && keyFor(steps ? (upper.value as number) - 1 : upper.value);
  return (key) =>
    (lowest === undefined || compare(key, lowest) >= 0) &&
    (highest === undefined || compare(key, highest) <= 0);
}
