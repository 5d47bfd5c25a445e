import { memoize } from '../memoize.js';
import { conjunctsOf, type Expression, functionName } from './expression.js';
import { joinKeysOf } from './join-keys.js';
import type { Join, Plan, TableCall } from './plan.js';
import { pinsKey } from './restrictions.js';

const UNKNOWN_ROWS = 1000;
const ELEMENTS_PER_ARRAY = 10;
const EQUALITY_SELECTIVITY = 0.1;
const OTHER_SELECTIVITY = 0.4;
const ROWS_PER_GROUP = 10;

/** How filters and groups are expected to shrink their input. */
interface Outlook {
  readonly selectivity: (condition: Expression) => number;
  readonly rowsPerGroup: number;
}

function selectivityOf(condition: Expression): number {
  return conjunctsOf(condition).reduce((share, conjunct) => {
    const isEquality = conjunct.kind === 'call' && functionName(conjunct).startsWith('=');
    return share * (isEquality ? EQUALITY_SELECTIVITY : OTHER_SELECTIVITY);
  }, 1);
}

/** The rows that a plan is likely to give. */
export const likelyRows = estimator({ selectivity: selectivityOf, rowsPerGroup: ROWS_PER_GROUP });

/** The rows that it gives if no filter or group removes any, for choices that must be safe. */
export const possibleRows = estimator({ selectivity: () => 1, rowsPerGroup: 1 });

function estimator({ selectivity, rowsPerGroup }: Outlook): (plan: Plan) => number {
  const rowsOf = memoize((plan: Plan): number => {
    switch (plan.kind) {
      case 'scan':
        return pinsKey(plan, ['=']) ? 1 : plan.tableRows * selectivity(plan.filter);
      case 'systemScan':
      case 'supplied':
      case 'recursive':
        return UNKNOWN_ROWS;
      case 'values':
        return plan.rows.length;
      case 'filter':
        return rowsOf(plan.input) * selectivity(plan.condition);
      case 'expand':
        return rowsOf(plan.input) * Math.max(...plan.calls.map(rowsPerCall));
      case 'aggregate':
        return plan.keys.length === 0 ? 1 : rowsOf(plan.input) / rowsPerGroup;
      case 'sort':
        return Math.min(rowsOf(plan.input), countIn(plan.keep) ?? Infinity);
      case 'limit':
        return Math.min(rowsOf(plan.input), countIn(plan.limit) ?? Infinity);
      case 'join':
        return joinRows(plan, rowsOf(plan.left), rowsOf(plan.right), selectivity);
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
    ? UNKNOWN_ROWS ** 2
    : Math.abs((stop - start) / (step || 1)) + 1;
}

/** A join on keys is taken to give each row of its larger side one partner. */
function joinRows(
  join: Join,
  left: number,
  right: number,
  selectivity: Outlook['selectivity'],
): number {
  if (join.type === 'semi' || join.type === 'anti') return left;
  const { leftKeys, residual } = joinKeysOf(join);
  return (leftKeys.length > 0 ? Math.max(left, right) : left * right) * selectivity(residual);
}
