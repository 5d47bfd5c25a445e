import { isNumberType, jsonWriterFor, typeDeclaration } from '../../values/index.js';
import { entryByKey } from '../functions/registry.js';
import type { Profile } from '../execution/profile.js';
import { quoteString } from '../parser/index.js';
import { likelyRows } from './estimates.js';
import {
  type Column,
  type Constant,
  type Expression,
  functionName,
  isConstant,
} from './expression.js';
import { joinKeysOf } from './join-keys.js';
import { childrenOf } from './plan-tree.js';
import type { AggregateCall, Plan, Projection, SortKey } from './plan.js';
import { pinsKey } from './restrictions.js';

const MAX_CONSTANT_LENGTH = 200;

export interface ExplainOptions {
  readonly costs: boolean;
  readonly profile?: Profile;
}

/** The tree, with a line for each node. */
export function explain(plan: Plan, options: ExplainOptions, prefix = ''): string {
  const children = childrenOf(plan);
  const lines = children.map((child, index) => {
    const isLast = index === children.length - 1;
    return `\n${prefix}  ${isLast ? '└' : '├'} ${explain(child, options, prefix + (isLast ? '  ' : '  │'))}`;
  });
  return describe(plan) + figures(plan, options) + lines.join('');
}

function figures(plan: Plan, { costs, profile }: ExplainOptions): string {
  const estimate = costs ? ` (rows=${Math.ceil(likelyRows(plan))})` : '';
  if (!profile) return estimate;
  const { rows, timeMs, blocksRead, blocksSkipped, indexLookups } = profile.of(plan);
  const blocks =
    plan.kind === 'scan'
      ? ` blocks_read=${blocksRead} blocks_skipped=${blocksSkipped} index_lookups=${indexLookups}`
      : '';
  return `${estimate} (actual rows=${rows} time=${timeMs.toFixed(2)}ms${blocks})`;
}

const list = <Item>(items: readonly Item[], format: (item: Item) => string): string =>
  items.map((item) => format(item)).join(', ');
const names = (columns: readonly Column[]): string => `[${list(columns, show)}]`;

function describe(plan: Plan): string {
  switch (plan.kind) {
    case 'scan':
      return `${pinsKey(plan, ['=', '= any']) ? 'Get' : 'Collect'}[${plan.tableName} | ${names(plan.columns.map(({ column }) => column))} | ${show(plan.filter)}]`;
    case 'systemScan':
      return `Collect[${plan.tableName} | ${names(plan.columns)}]`;
    case 'values':
      return `Values${names(plan.columns)}`;
    case 'supplied':
      return `Supplied${names(plan.columns)}`;
    case 'filter':
      return `Filter[${show(plan.condition)}]`;
    case 'project':
      return `Eval[${list(plan.projections, showProjection)}]`;
    case 'expand':
      return `TableFunction[${list(plan.calls, showCall)}]`;
    case 'aggregate': {
      const parts = [
        list(plan.keys, ({ expression }) => show(expression)),
        list(plan.calls, showAggregate),
      ];
      const phase = plan.phase === 'complete' ? [] : [plan.phase];
      return `${plan.keys.length > 0 ? 'Group' : ''}HashAggregate[${[...parts, ...phase].filter(Boolean).join(' | ')}]`;
    }
    case 'window':
      return `WindowAgg[${list(plan.calls, showCall)}]`;
    case 'sort':
      return `OrderBy[${list(plan.keys, showSortKey)}${isConstant(plan.keep, null) ? '' : ` | top ${show(plan.keep)}`}]`;
    case 'limit':
      return `Limit[${show(plan.limit)};${isConstant(plan.offset, null) ? 0 : show(plan.offset)}]`;
    case 'join':
      return `${joinKeysOf(plan).leftKeys.length > 0 ? 'HashJoin' : 'NestedLoopJoin'}[${plan.type.toUpperCase()} | ${show(plan.condition)}]`;
    case 'bind':
      return `Subquery[$${plan.slot + 1} | ${plan.mode}]`;
    case 'apply':
      return `CorrelatedSubquery[${list(plan.captures, ({ slot, expression }) => `$${slot + 1} = ${show(expression)}`)} | ${plan.result.mode}]`;
    case 'union':
      return `Union${names(plan.columns)}`;
    case 'recursive':
      return `RecursiveUnion${names(plan.columns)}`;
    case 'gather':
      return plan.broadcasts.length > 0 ? 'Gather[with broadcast]' : 'Gather';
  }
}

function showProjection({ column, expression }: Projection): string {
  const text = show(expression);
  return text === column.name ? text : `${text} AS ${column.name}`;
}

function showSortKey({ expression, descending, nullsFirst }: SortKey): string {
  const nulls = nullsFirst === descending ? '' : ` NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
  return `${show(expression)} ${descending ? 'DESC' : 'ASC'}${nulls}`;
}

function showCall(call: { readonly key: string; readonly args: readonly Expression[] }): string {
  const name = functionName(call);
  if ('fromCatalog' in entryByKey(call.key).definition)
    return `${name}(${list(call.args.slice(1), show)})`;
  const isOperator = call.args.length === 2 && !/^\$?\w+$/.test(name);
  return isOperator
    ? `(${call.args.map(show).join(` ${name.toUpperCase()} `)})`
    : `${name}(${list(call.args, show)})`;
}

function showAggregate(call: AggregateCall): string {
  const args = `${call.distinct ? 'DISTINCT ' : ''}${list(call.args, show) || '*'}`;
  return `${functionName(call)}(${args})${isConstant(call.filter, true) ? '' : ` FILTER (WHERE ${show(call.filter)})`}`;
}

function showConstant({ value, type }: Constant): string {
  if (value === null) return 'NULL';
  const text =
    typeof value === 'string' && !isNumberType(type)
      ? quoteString(value)
      : jsonWriterFor(type)(value);
  return text.length > MAX_CONSTANT_LENGTH ? `${text.slice(0, MAX_CONSTANT_LENGTH)}...` : text;
}

export function show(expression: Expression): string {
  switch (expression.kind) {
    case 'column':
      return expression.name;
    case 'constant':
      return showConstant(expression);
    case 'parameter':
      return `$${expression.slot + 1}`;
    case 'call':
      return functionName(expression) === '$assemble'
        ? show(expression.args[0]!)
        : showCall(expression);
    case 'cast':
      return `${show(expression.args[0]!)}::${typeDeclaration(expression.type).toLowerCase()}`;
    case 'and':
    case 'or':
      return `(${expression.args.map(show).join(` ${expression.kind.toUpperCase()} `)})`;
    case 'isNull':
      return `(${show(expression.args[0]!)} IS NULL)`;
    case 'case':
    case 'coalesce':
      return `${expression.kind}(${list(expression.args, show)})`;
  }
}
