import { SqlError, UNTYPED } from '../../../values/index.js';
import { type Entry, entryOfKind, isOfKind, overloadsNamed } from '../../functions/registry.js';
import type * as syntax from '../../parser/index.js';
import type { ColumnSource } from '../../planner/column-source.js';
import { type Expression, expressionKey, isVolatile, TRUE } from '../../planner/expression.js';
import type { AggregateCall, TableCall } from '../../planner/plan.js';
import type { ExpressionContext } from '../context.js';
import { callWithCatalog } from './catalog-calls.js';
import { unify } from './coerce.js';
import { namedValues } from './containers.js';
import { analyzeCondition, analyzeExpression, sortKeyOf } from './expression.js';
import { ownerOfAggregate } from './outer-aggregates.js';
import { resolveCall, type ResolvedCall } from './resolve-call.js';

const BUILT_IN_SCHEMAS = ['pg_catalog', 'information_schema'];

/** The name under which the registry would have it. */
export function registryName(parts: readonly string[]): string {
  const isBuiltIn =
    parts.length === 1 || (parts.length === 2 && BUILT_IN_SCHEMAS.includes(parts[0]!));
  return isBuiltIn && /^\w+$/.test(parts.at(-1)!)
    ? parts.at(-1)!
    : parts.map((part) => `"${part}"`).join('.');
}

export function analyzeCall(node: syntax.Call, context: ExpressionContext): Expression {
  const name = registryName(node.name);
  const kind = overloadsNamed(name)[0]?.definition.kind;
  if (node.star && name !== 'count')
    throw new SqlError('syntax', `Only count takes *, and ${name} does not`);
  if (node.over) {
    if (!context.windows)
      throw new SqlError(
        'invalidGrouping',
        `A window function is not allowed in ${context.clause}`,
      );
    return context.windows.add(name, node, node.over, {
      ...context,
      windows: undefined,
      clause: 'a window function',
    });
  }
  if (kind === 'window' || node.nulls)
    throw new SqlError('syntax', `This call of ${name} needs an OVER clause`);
  if (kind === 'aggregate') {
    const owner = ownerOfAggregate(node, context);
    const { boundary, columns } = context.query;
    return boundary.import(analyzeAggregate(name, node, owner), owner.query.boundary, columns);
  }
  if (node.distinct || node.filter || node.orderBy.length > 0) {
    throw new SqlError(
      'syntax',
      `${name} is not an aggregate, so it takes no DISTINCT, FILTER or ORDER BY`,
    );
  }
  const args = node.args.map((argument) => analyzeExpression(argument, context));
  if (kind === 'table') return analyzeTableCall(resolveCall(name, args), context);
  if (name !== 'coalesce' || args.length === 0) return callWithCatalog(name, args, context.query);
  const unified = unify(args, 'The arguments of coalesce');
  return { kind: 'coalesce', type: unified[0]!.type, args: unified };
}

function analyzeAggregate(
  name: string,
  node: syntax.Call,
  { grouping, clause }: ExpressionContext,
): Expression {
  if (!grouping)
    throw new SqlError('invalidGrouping', `The aggregate ${name} is not allowed in ${clause}`);
  const { input, calls } = grouping;
  const analyze = (part: syntax.Expression): Expression => analyzeExpression(part, input);
  const aggregate = aggregateCall(resolveCall(name, node.args.map(analyze)), input.query.columns, {
    distinct: node.distinct,
    order: node.orderBy.map((key) => sortKeyOf(key, analyze(key.expression))),
    filter: node.filter ? analyzeCondition(node.filter, { ...input, clause: 'FILTER' }) : TRUE,
  });
  const same = calls.find((other) => identityOf(other) === identityOf(aggregate));
  if (same && !aggregate.args.some(isVolatile)) return same.column;
  calls.push(aggregate);
  return aggregate.column;
}

export function aggregateCall(
  { entry, args, shape, typeOf }: ResolvedCall,
  columns: ColumnSource,
  {
    distinct = false,
    order = [],
    filter = TRUE,
  }: Partial<Pick<AggregateCall, 'distinct' | 'order' | 'filter'>> = {},
): AggregateCall {
  const { overload, definition, key } = entryOfKind(entry.key, 'aggregate');
  const partialTypes =
    distinct || order.length > 0 ? [UNTYPED] : overload.partialTypes(shape.types);
  const column = columns.column(definition.name, typeOf(overload.returns));
  const partials = partialTypes.map((type) => columns.column(definition.name, type));
  return { key, args, distinct, order, filter, column, partials };
}

function identityOf({ key, args, distinct, order, filter }: AggregateCall): string {
  const sorting = order.map((by) => [expressionKey(by.expression), by.descending, by.nullsFirst]);
  return JSON.stringify([key, args.map(expressionKey), distinct, sorting, expressionKey(filter)]);
}

export function tableCall({ entry, args, shape }: ResolvedCall, columns: ColumnSource): TableCall {
  const { overload, definition } = entry as Entry<'table'>;
  const fields = overload.columns(shape);
  return {
    key: entry.key,
    args,
    columns: fields.map(({ name, type }) =>
      columns.column(fields.length === 1 ? definition.name : name, type),
    ),
  };
}

export function isTableFunction(name: string): boolean {
  return overloadsNamed(name).some((entry) => isOfKind(entry, 'table'));
}

function analyzeTableCall(
  resolved: ResolvedCall,
  { tableCalls, query, clause }: ExpressionContext,
): Expression {
  if (!tableCalls) {
    throw new SqlError(
      'unsupported',
      `The table function ${resolved.entry.definition.name} is not allowed in ${clause}`,
    );
  }
  const identity = (call: Pick<TableCall, 'key' | 'args'>): string =>
    call.key + call.args.map(expressionKey).join();
  const wanted = identity({ key: resolved.entry.key, args: resolved.args });
  let call = tableCalls.find((other) => identity(other) === wanted);
  if (!call) tableCalls.push((call = tableCall(resolved, query.columns)));
  if (call.columns.length === 1) return call.columns[0]!;
  return namedValues(
    '$record',
    call.columns.map((column) => ({ name: column.name, value: column })),
  );
}
