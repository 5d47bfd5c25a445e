import type { Table } from '../../../cluster/index.js';
import { SqlError } from '../../../values/index.js';
import type { ExpressionContext } from '../../analyzer/context.js';
import { coerce } from '../../analyzer/expressions/coerce.js';
import { analyzeExpression } from '../../analyzer/expressions/expression.js';
import { NULL } from '../../analyzer/expressions/literals.js';
import { callWith } from '../../analyzer/expressions/resolve-call.js';
import { outputName } from '../../analyzer/output-name.js';
import type { TableColumns } from '../../analyzer/table-columns.js';
import { rulesOf } from '../../analyzer/table-rules.js';
import type { TableColumn } from '../../catalog/table-schema.js';
import type * as syntax from '../../parser/index.js';
import type { Expression } from '../../planner/expression.js';
import { generatedAlways } from '../../writing/identities.js';
import { acceptsNewColumns, followsItsValues } from '../../writing/new-columns.js';

/** The new value of each top-level column that SET changes. A key or an element changes its whole column. */
export function analyzeAssignments(
  assignments: readonly syntax.Assignment[],
  table: Table,
  columns: TableColumns,
  context: ExpressionContext,
): Map<string, Expression> {
  const values = new Map<string, Expression>();
  const seen = new Set<string>();
  for (const { target, value } of assignments) {
    const label = outputName(target);
    if (seen.has(label)) throw new SqlError('syntax', `Column ${label} is assigned more than once`);
    seen.add(label);
    const { name, subscripts } = splitTarget(target);
    const top = columns.schema.find([name]);
    if (!top && (name.startsWith('_') || !acceptsNewColumns(table.definition))) {
      throw new SqlError(
        name.startsWith('_') ? 'columnValidation' : 'unknownColumn',
        `Column ${name} unknown, or not to be set`,
      );
    }
    if (top?.record.identity === 'always') throw generatedAlways(label);
    const keys = subscripts.flatMap((subscript) =>
      subscript.kind === 'string' ? subscript.value : [],
    );
    refuseFixedColumns([name, ...keys], table);
    const column =
      keys.length === subscripts.length ? columns.schema.find([name, ...keys]) : undefined;
    const assigned = analyzeValue(value, column, table, context);
    const whole = values.get(name) ?? (top ? columns.valueOf(top) : NULL);
    const path = subscripts.map((subscript) => analyzeExpression(subscript, context));
    values.set(
      name,
      path.length === 0 ? assigned : callWith('$assign', [whole, assigned, ...path]),
    );
  }
  return values;
}

function splitTarget(target: syntax.Expression): { name: string; subscripts: syntax.Expression[] } {
  if (target.kind === 'name') return { name: target.parts.at(-1)!, subscripts: [] };
  if (target.kind !== 'subscript')
    throw new SqlError('syntax', `${outputName(target)} is not a column`);
  const { name, subscripts } = splitTarget(target.base);
  return { name, subscripts: [...subscripts, target.index] };
}

function analyzeValue(
  node: syntax.Expression,
  column: TableColumn | undefined,
  table: Table,
  context: ExpressionContext,
): Expression {
  if (node.kind === 'default' && column?.record.identity === 'byDefault')
    throw new SqlError('unsupported', `Column ${column.label} gets a number only in a new row`);
  if (node.kind === 'default')
    return (column && rulesOf(table.definition).defaults.get(column.id)) ?? NULL;
  if (node.kind === 'parameter') return context.query.parameters.raw(node.index, column?.type);
  const value = analyzeExpression(node, context);
  return column && !followsItsValues(column) ? coerce(value, column.type, 'assignment') : value;
}

/** A row cannot move to another shard, so whatever decides its place stays as it is. */
function refuseFixedColumns(path: readonly string[], { definition }: Table): void {
  const { columns, generated } = rulesOf(definition);
  const { primaryKey, routingColumn, partitionColumns, allColumns } = columns.schema;
  const deciding = [...primaryKey, ...partitionColumns, ...(routingColumn ? [routingColumn] : [])];
  const sources = generated
    .filter(({ column }) => deciding.includes(column))
    .flatMap((rule) => rule.sources);
  const fixed = [...deciding, ...allColumns.filter(({ id }) => sources.includes(id))];
  const hit = fixed.find((column) => path.every((key, depth) => column.path[depth] === key));
  if (!hit) return;
  throw new SqlError(
    'columnValidation',
    `Column ${hit.label} cannot be updated: the primary key, the routing or the partition depends on it`,
  );
}
