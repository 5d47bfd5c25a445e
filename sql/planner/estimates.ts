import { memoize } from '../memoize.js';
import { type Expression, functionName } from './expression.js';
import { joinKeysOf } from './join-keys.js';
import type { Join, Plan, Supplied, TableCall } from './plan.js';
import { pinsKey } from './restrictions.js';
import { estimateFor, type Estimates, estimatesOf, selectivityOf } from './statistics.js';

const UNKNOWN_ROWS = 1000;
const ELEMENTS_PER_ARRAY = 10;
const ROWS_PER_GROUP = 10;
/** Nothing bounds a recursive query, or a series whose ends are parameters. */
const UNBOUNDED_ROWS = 1_000_000;

/** How filters, groups and joins are expected to change the size of their input. */
interface Outlook {
  readonly estimatesOf: (plan: Plan) => Estimates;
  readonly selectivity: (condition: Expression, estimates: Estimates) => number;
  /** Where the number of distinct keys is unknown. */
  readonly rowsPerGroup: number;
  readonly recursiveRows: number;
  readonly suppliedRows: (plan: Supplied) => number;
}

const NO_ESTIMATES: Estimates = new Map();

/** The rows that a plan is likely to give. */
export const likelyRows = estimator({
  estimatesOf,
  selectivity: selectivityOf,
  rowsPerGroup: ROWS_PER_GROUP,
  recursiveRows: UNKNOWN_ROWS,
  suppliedRows: ({ expected }) => expected?.rows ?? UNKNOWN_ROWS,
});

/** The rows that it gives if no filter or group removes any, for choices that must be safe. */
export const possibleRows = estimator({
  estimatesOf: () => NO_ESTIMATES,
  selectivity: () => 1,
  rowsPerGroup: 1,
  recursiveRows: UNBOUNDED_ROWS,
  suppliedRows: ({ expected }) => Math.max(expected?.rows ?? 0, UNKNOWN_ROWS),
});

function estimator(outlook: Outlook): (plan: Plan) => number {
  const { estimatesOf, selectivity, rowsPerGroup, recursiveRows } = outlook;
  const rowsOf = memoize((plan: Plan): number => {
    switch (plan.kind) {
      case 'scan':
        return pinsKey(plan, ['='])
          ? 1
          : plan.tableRows * selectivity(plan.filter, estimatesOf(plan));
      case 'systemScan':
        return UNKNOWN_ROWS;
      case 'supplied':
        return outlook.suppliedRows(plan);
      case 'recursive':
        return recursiveRows;
      case 'values':
        return plan.rows.length;
      case 'filter':
        return rowsOf(plan.input) * selectivity(plan.condition, estimatesOf(plan));
      case 'expand':
        return rowsOf(plan.input) * Math.max(...plan.calls.map(rowsPerCall));
      case 'aggregate': {
        if (plan.keys.length === 0) return 1;
        const rows = rowsOf(plan.input);
        if (plan.phase === 'final') return rows;
        const keys = plan.keys.map(({ expression }) => expression);
        return distinctKeys(keys, estimatesOf(plan.input), rows) ?? rows / rowsPerGroup;
      }
      case 'sort':
        return Math.min(rowsOf(plan.input), countIn(plan.keep) ?? Infinity);
      case 'limit':
        return Math.min(rowsOf(plan.input), countIn(plan.limit) ?? Infinity);
      case 'join':
        return joinRows(plan, rowsOf(plan.left), rowsOf(plan.right), outlook);
      case 'union':
        return plan.inputs.reduce((sum, input) => sum + rowsOf(input), 0);
      case 'gather':
        return rowsOf(plan.fragment);
      default:
        return rowsOf(plan.input);
    }
  });
  return rowsOf;
}

function countIn(expression: Expression | undefined): number | undefined {
  const value = expression?.kind === 'constant' ? expression.value : null;
  return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : undefined;
}

function rowsPerCall(call: TableCall): number {
  if (functionName(call) !== 'generate_series') return ELEMENTS_PER_ARRAY;
  const [start, stop, step = 1] = call.args.map(countIn);
  return start === undefined || stop === undefined
    ? UNBOUNDED_ROWS
    : Math.abs((stop - start) / (step || 1)) + 1;
}

/** Undefined unless there are keys, and statistics for each. NULL counts as a value. */
function distinctKeys(
  keys: readonly Expression[],
  estimates: Estimates,
  rows: number,
): number | undefined {
  let count: number | undefined;
  for (const key of keys) {
    const estimate = estimateFor(key, estimates);
    if (!estimate) return undefined;
    count = Math.min(rows, (count ?? 1) * (estimate.distinctCount + Math.ceil(estimate.nullShare)));
  }
  return count;
}

/**
 * The side with fewer distinct keys is taken to find them all on the other. Without statistics, a
 * join on keys is taken to give each row of its larger side one partner.
 */
function joinRows(join: Join, left: number, right: number, outlook: Outlook): number {
  if (join.type === 'anti') return left;
  const { leftKeys, rightKeys, residual } = joinKeysOf(join);
  const inLeft = distinctKeys(leftKeys, outlook.estimatesOf(join.left), left);
  const inRight = distinctKeys(rightKeys, outlook.estimatesOf(join.right), right);
  const isKnown = inLeft !== undefined && inRight !== undefined;
  if (join.type === 'semi')
    return isKnown ? left * Math.min(1, inRight / Math.max(1, inLeft)) : left;
  const guess = leftKeys.length > 0 ? Math.max(left, right) : left * right;
  const pairs = isKnown ? (left * right) / Math.max(1, inLeft, inRight) : guess;
  return Math.max(
    pairs * outlook.selectivity(residual, NO_ESTIMATES),
    join.type === 'left' || join.type === 'full' ? left : 0,
    join.type === 'right' || join.type === 'full' ? right : 0,
  );
}
