import { type Column, columnsOf, idsOf } from '../expression.js';
import { expressionsOf, mapChildren, outputsOf, select, slotsOf } from '../plan-tree.js';
import type { Plan } from '../plan.js';

type Ids = ReadonlySet<number>;

/** The plan with exactly these columns, and without any work that they do not need. */
export function pruneColumns(plan: Plan, columns: readonly Column[] = outputsOf(plan)): Plan {
  return select(prune(plan, idsOf(columns)), columns);
}

/** For the input of a node that copies or sends every column that it gets. */
function narrow(plan: Plan, needed: Ids): Plan {
  return pruneColumns(
    plan,
    outputsOf(plan).filter(({ id }) => needed.has(id)),
  );
}

function withOwnInputs(plan: Plan, needed: Ids): Ids {
  return new Set([...needed, ...idsOf(columnsOf(expressionsOf(plan)))]);
}

/** The result may still offer other columns, which cost nothing as long as nobody reads them. */
function prune(plan: Plan, needed: Ids): Plan {
  const isNeeded = ({ column }: { column: Column }): boolean => needed.has(column.id);
  const pruneInputs = (node: Plan, passed: Ids): Plan => {
    const wanted = withOwnInputs(node, passed);
    return mapChildren(node, (child) => prune(child, wanted));
  };
  switch (plan.kind) {
    case 'scan': {
      const wanted = withOwnInputs(plan, needed);
      return { ...plan, columns: plan.columns.filter(({ column }) => wanted.has(column.id)) };
    }
    case 'systemScan':
      return { ...plan, columns: plan.columns.filter(({ id }) => needed.has(id)) };
    case 'project':
      return pruneInputs({ ...plan, projections: plan.projections.filter(isNeeded) }, new Set());
    case 'aggregate':
      return pruneInputs({ ...plan, calls: plan.calls.filter(isNeeded) }, new Set());
    case 'window':
      if (!plan.calls.some(isNeeded)) return prune(plan.input, needed);
      return { ...plan, input: narrow(plan.input, withOwnInputs(plan, needed)) };
    case 'sort':
    case 'join': {
      const wanted = withOwnInputs(plan, needed);
      return mapChildren(plan, (child) => narrow(child, wanted));
    }
    case 'union': {
      const keep = (columns: readonly Column[]): Column[] =>
        columns.filter((_, at) => needed.has(plan.columns[at]!.id));
      const inputs = plan.inputs.map((input) => pruneColumns(input, keep(outputsOf(input))));
      return { ...plan, inputs, columns: keep(plan.columns) };
    }
    case 'recursive':
      return mapChildren(plan, (child) => pruneColumns(child));
    case 'bind': {
      const input = prune(plan.input, needed);
      if (!slotsOf(input).has(plan.slot)) return input;
      return {
        ...plan,
        input,
        subquery: pruneColumns(plan.subquery, plan.mode === 'exists' ? [] : undefined),
      };
    }
    case 'apply': {
      const { result } = plan;
      if ('column' in result && !isNeeded(result)) return prune(plan.input, needed);
      const subquery =
        'column' in result
          ? pruneColumns(plan.subquery, result.mode === 'exists' ? [] : undefined)
          : narrow(plan.subquery, needed);
      return { ...plan, input: prune(plan.input, withOwnInputs(plan, needed)), subquery };
    }
    default:
      return pruneInputs(plan, needed);
  }
}
