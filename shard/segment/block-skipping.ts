import type { Bound, Condition, Scalar } from '../scan-request.js';
import { firstIndex } from './binary-search.js';
import { compareScalars } from './column/scalars.js';
import type { BlockStatistics } from './segment.js';

/** False only if no row of a block with these statistics can satisfy the condition. */
export type BlockTest = (statistics: BlockStatistics, rowCount: number) => boolean;

// Values without a common order compare as NaN, so each test below asks for proof of a miss.

export function blockTest(condition: Condition): BlockTest {
  if (condition.kind === 'null') return ({ nullCount }) => nullCount > 0;
  const overlaps = boundsTest(condition);
  return ({ nullCount, min, max }, rowCount) =>
    nullCount < rowCount && (min === undefined || max === undefined || overlaps(min, max));
}

function boundsTest(condition: Condition): (min: Scalar, max: Scalar) => boolean {
  switch (condition.kind) {
    case 'oneOf': {
      const first = condition.values[0];
      if (first === undefined) return () => false;
      const isComparable = (value: Scalar): boolean => !Number.isNaN(compareScalars(first, value));
      if (!condition.values.every(isComparable)) return () => true;
      const values = condition.values.toSorted(compareScalars);
      return (min, max) => {
        const at = firstIndex(values.length, (index) => !(compareScalars(values[index]!, min) < 0));
        return at < values.length && !(compareScalars(values[at]!, max) > 0);
      };
    }
    case 'range': {
      const { lower, upper } = condition;
      return (min, max) => !isBelow(max, lower) && !isAbove(min, upper);
    }
    case 'prefix': {
      const { prefix } = condition;
      return (min, max) =>
        typeof min !== 'string' ||
        (compareScalars(max, prefix) >= 0 &&
          compareScalars(min.slice(0, prefix.length), prefix) <= 0);
    }
    default:
      return () => true;
  }
}

function isBelow(value: Scalar, lower: Bound | undefined): boolean {
  if (!lower) return false;
  const order = compareScalars(value, lower.value);
  return lower.inclusive ? order < 0 : order <= 0;
}

function isAbove(value: Scalar, upper: Bound | undefined): boolean {
  if (!upper) return false;
  const order = compareScalars(value, upper.value);
  return upper.inclusive ? order > 0 : order >= 0;
}
