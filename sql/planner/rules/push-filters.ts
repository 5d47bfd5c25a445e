import { entryOfKind } from '../../functions/registry.js';
import {
  type Column,
  conjunctsOf,
  type Expression,
  functionName,
  idsOf,
  isCallOf,
  isInvariant,
  isVolatile,
  junction,
  substitute,
  usesOnly,
} from '../expression.js';
import { filter, mapChildren, outputsOf } from '../plan-tree.js';
import type { Join, JoinType, Plan } from '../plan.js';
import { inliner } from './merge-projections.js';

/** Gives a condition as it reads below a node, or undefined if it must stay above. */
type Passage = (condition: Expression) => Expression | undefined;

/** Moves each condition as close to the scans as it can go, and into them. */
export function pushFilters(plan: Plan, conditions: readonly Expression[] = []): Plan {
  switch (plan.kind) {
    case 'filter':
      return pushFilters(plan.input, [...conjunctsOf(plan.condition), ...conditions]);
    case 'scan':
      return { ...plan, filter: junction('and', [...conjunctsOf(plan.filter), ...conditions]) };
    case 'project':
      return pushThrough(plan, conditions, inliner(plan));
    case 'sort':
    case 'bind':
      return pushThrough(plan, conditions, (condition) => condition);
    case 'expand':
    case 'apply':
      return pushThrough(plan, conditions, onlyOver(outputsOf(plan.input)));
    case 'window':
      return pushThrough(
        plan,
        conditions,
        onlyOver(plan.partition.filter((key) => key.kind === 'column')),
      );
    case 'aggregate': {
      const overKeys = onlyOver(plan.keys.map(({ column }) => column));
      const inline = inliner({ kind: 'project', input: plan.input, projections: plan.keys });
      // Without keys there is one row even if no input passes.
      return pushThrough(plan, conditions, (condition) =>
        plan.keys.length > 0 && overKeys(condition) ? inline(condition) : undefined,
      );
    }
    case 'union':
      return mapChildren(plan, (input) => {
        const own = new Map(
          outputsOf(input).map((column, index) => [plan.columns[index]!.id, column]),
        );
        return pushFilters(
          input,
          conditions.map((condition) => substitute(condition, own)),
        );
      });
    case 'join':
      return pushIntoJoin(plan, conditions);
    default:
      return filter(
        mapChildren(plan, (child) => pushFilters(child)),
        conditions,
      );
  }
}

/** Below a node that changes the number of rows, a volatile condition would mean something else. */
function onlyOver(columns: readonly Column[]): Passage {
  const ids = idsOf(columns);
  return (condition) =>
    usesOnly(condition, ids) && !isVolatile(condition) ? condition : undefined;
}

function pushThrough(
  plan: Plan & { input: Plan },
  conditions: readonly Expression[],
  pass: Passage,
): Plan {
  const passed = conditions.map(pass);
  const below = passed.flatMap((condition) => (condition ? conjunctsOf(condition) : []));
  const pushed = mapChildren(plan, (child) =>
    pushFilters(child, child === plan.input ? below : []),
  );
  return filter(
    pushed,
    conditions.filter((_, index) => !passed[index]),
  );
}

function pushIntoJoin(join: Join, conditions: readonly Expression[]): Plan {
  const [leftColumns, rightColumns] = [outputsOf(join.left), outputsOf(join.right)];
  const rejects = (columns: readonly Column[]): boolean =>
    conditions.some((condition) => rejectsNulls(condition, idsOf(columns)));
  const keepsLeft = ['left', 'full'].includes(join.type) && !rejects(rightColumns);
  const keepsRight = ['right', 'full'].includes(join.type) && !rejects(leftColumns);
  const filtersOnly = join.type === 'semi' || join.type === 'anti';
  const type: JoinType = filtersOnly
    ? join.type
    : keepsLeft
      ? keepsRight
        ? 'full'
        : 'left'
      : keepsRight
        ? 'right'
        : 'inner';
  const [isLeft, isRight] = [onlyOver(leftColumns), onlyOver(rightColumns)];
  const {
    left,
    right,
    within,
    above,
  }: Record<'left' | 'right' | 'within' | 'above', Expression[]> = {
    left: [],
    right: [],
    within: [],
    above: [],
  };
  for (const condition of conjunctsOf(join.condition)) {
    if (!keepsLeft && type !== 'anti' && isLeft(condition)) left.push(condition);
    else (!keepsRight && isRight(condition) ? right : within).push(condition);
  }
  for (const condition of conditions) {
    if (!keepsRight && isLeft(condition)) left.push(condition);
    else if (!keepsLeft && !filtersOnly && isRight(condition)) right.push(condition);
    else (type === 'inner' ? within : above).push(condition);
  }
  const [toRight, toLeft] = [implied(left, within), implied(right, within)];
  if (!keepsRight) right.push(...toRight);
  if (!keepsLeft && type !== 'anti') left.push(...toLeft);
  const sides = { left: pushFilters(join.left, left), right: pushFilters(join.right, right) };
  return filter({ kind: 'join', type, ...sides, condition: junction('and', within) }, above);
}

/** Where `a = b` joins two sides, `a < 5` on the one means that only `b < 5` matters on the other. */
function implied(
  conditions: readonly Expression[],
  joinConditions: readonly Expression[],
): Expression[] {
  const partners = new Map<number, Column>();
  for (const condition of joinConditions) {
    const [a, b] = isCallOf(condition, '=') ? condition.args : [];
    if (a?.kind === 'column' && b?.kind === 'column') partners.set(a.id, b).set(b.id, a);
  }
  return conditions.flatMap((condition) => {
    if (condition.kind !== 'call' || !/^([<>]=?|=( any)?)$/.test(functionName(condition)))
      return [];
    const [subject, operand] = condition.args as [Expression, Expression];
    const partner = subject.kind === 'column' && isInvariant(operand) && partners.get(subject.id);
    return partner ? [{ ...condition, args: [partner, operand] }] : [];
  });
}

/** Whether the condition cannot hold for a row in which an outer join has made these columns NULL. */
function rejectsNulls(condition: Expression, ids: ReadonlySet<number>): boolean {
  if (condition.kind === 'and') return condition.args.some((part) => rejectsNulls(part, ids));
  if (condition.kind === 'or') return condition.args.every((part) => rejectsNulls(part, ids));
  if (condition.kind !== 'call') return becomesNull(condition, ids);
  const [first] = condition.args;
  if (isCallOf(condition, '= any')) return becomesNull(first!, ids);
  const isNotNull = isCallOf(condition, 'not') && first?.kind === 'isNull';
  return becomesNull(isNotNull ? first.args[0]! : condition, ids);
}

function becomesNull(expression: Expression, ids: ReadonlySet<number>): boolean {
  if (expression.kind === 'column') return ids.has(expression.id);
  const passesNulls =
    expression.kind === 'cast' ||
    (expression.kind === 'call' && !entryOfKind(expression.key, 'scalar').overload.acceptsNulls);
  return passesNulls && expression.args.some((argument) => becomesNull(argument, ids));
}
