import type { Table } from '../../../cluster/index.js';
import {
  canCast,
  commonTypeOfAll,
  sameType,
  SqlError,
  typeName,
  UNTYPED,
  type Value,
} from '../../../values/index.js';
import type { Analysis, QueryContext } from '../../analyzer/context.js';
import { coerce } from '../../analyzer/expressions/coerce.js';
import { analyzeQuery, analyzeWithoutRow, requireEqualRows } from '../../analyzer/queries/query.js';
import { rootContext } from '../../analyzer/standalone.js';
import { labelOf, schemaOf, type TableColumn } from '../../catalog/table-schema.js';
import { Environment } from '../../execution/compiler/environment.js';
import { evaluate } from '../../execution/compiler/write-expression.js';
import type * as syntax from '../../parser/index.js';
import type { Expression } from '../../planner/expression.js';
import { optimize } from '../../planner/optimize.js';
import type { Plan } from '../../planner/plan.js';
import { acceptsNewColumns, followsItsValues } from '../../writing/new-columns.js';
import { type ColumnInput, type InputRows, RowFailures } from '../../writing/rows.js';

export type Target = Omit<ColumnInput, 'values'>;

/** VALUES that need no plan. DEFAULT is undefined. */
export interface ListedRows {
  readonly kind: 'listed';
  readonly rowCount: number;
  readonly targets: readonly (Target & { readonly cells: readonly (Expression | undefined)[] })[];
}

export type InsertSource =
  ListedRows | { readonly kind: 'query'; readonly plan: Plan; readonly targets: readonly Target[] };

export function analyzeSource(
  { source, columns }: syntax.Insert,
  table: Table,
  analysis: Analysis,
): InsertSource {
  if (!source) return { kind: 'listed', rowCount: 1, targets: [] };
  const context = rootContext(analysis);
  const { body } = source;
  if (
    body.kind !== 'values' ||
    source.with ||
    source.orderBy.length > 0 ||
    source.limit ||
    source.offset
  ) {
    const relation = analyzeQuery(source, context);
    const targets = targetColumns(columns, relation.columns.length, table).map(
      ({ path, column }, index) => {
        const { type } = relation.columns[index]!;
        if (!column || canCast(type, column.rowType, 'assignment')) return { path, type };
        throw new SqlError(
          'typeMismatch',
          `Column ${column.label} is of type ${typeName(column.type)}, and cannot take ${typeName(type)}`,
        );
      },
    );
    return {
      kind: 'query',
      plan: optimize(context.boundary.close(relation.plan), analysis.columns),
      targets,
    };
  }
  requireEqualRows(body.rows);
  const targets = targetColumns(columns, body.rows[0]!.length, table).map(
    ({ path, column }, index) => ({
      path,
      ...analyzeCells(
        body.rows.map((row) => row[index]!),
        column,
        context,
      ),
    }),
  );
  return asQueryIfNeeded({ kind: 'listed', rowCount: body.rows.length, targets }, context);
}

function targetColumns(named: readonly syntax.ColumnPath[], count: number, { definition }: Table) {
  const schema = schemaOf(definition);
  const paths =
    named.length > 0
      ? named.map(({ name, path }) => [name, ...path])
      : schema.columns.slice(0, count).map(({ path }) => path);
  if (paths.length !== count)
    throw new SqlError(
      'syntax',
      `INSERT has ${count} values in a row, but ${paths.length} columns`,
    );
  const labels = paths.map(labelOf);
  return paths.map((path, index) => {
    const label = labels[index]!;
    if (labels.indexOf(label) !== index)
      throw new SqlError('syntax', `Column ${label} is named more than once`);
    if (!schema.find(path.slice(0, 1)) && !acceptsNewColumns(definition))
      throw new SqlError('unknownColumn', `Column ${label} unknown`);
    return { path, column: schema.find(path) };
  });
}

/** One column's cells, brought to one type. Arguments stay as they are: building the rows converts them. */
function analyzeCells(
  nodes: readonly syntax.Expression[],
  column: TableColumn | undefined,
  context: QueryContext,
) {
  const cells = nodes.map((node) => {
    if (node.kind === 'default') return undefined;
    return node.kind === 'parameter'
      ? context.parameters.raw(node.index, column?.type)
      : analyzeWithoutRow(node, context, 'VALUES');
  });
  const given = cells.filter((cell) => cell !== undefined);
  const first = given[0]?.type ?? UNTYPED;
  if (given.every((cell) => cell.kind === 'parameter' && sameType(cell.type, first)))
    return { type: first, cells };
  if (!column || followsItsValues(column)) {
    // Rows may differ in their keys and in those keys' types, so each is converted by what it holds.
    return { type: UNTYPED, hint: commonTypeOfAll(given.map(({ type }) => type)), cells };
  }
  const { type } = column;
  const converted = cells.map((cell, row) => {
    try {
      return cell && coerce(cell, type, 'assignment');
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      throw new SqlError(
        error.kind,
        `${nodes.length > 1 ? `Row ${row + 1}: ` : ''}Column ${column.label}: ${error.message}`,
      );
    }
  });
  return { type, cells: converted };
}

/** Subqueries must run first, which takes a plan. */
function asQueryIfNeeded(
  listed: ListedRows,
  { boundary, columns: source }: QueryContext,
): InsertSource {
  if (!boundary.hasSubqueries) return listed;
  const columns = listed.targets.map(({ path, type }) => source.column(labelOf(path), type));
  const rows = Array.from({ length: listed.rowCount }, (_, row) =>
    listed.targets.map(({ cells }) => {
      if (cells[row]) return cells[row];
      throw new SqlError('unsupported', 'VALUES cannot have both DEFAULT and a subquery');
    }),
  );
  return {
    kind: 'query',
    plan: optimize(boundary.close({ kind: 'values', columns, rows }), source),
    targets: listed.targets,
  };
}

/** The listed rows once for each list of arguments, and the rows whose expressions failed. */
export function evaluateRows(
  { rowCount, targets }: ListedRows,
  argumentLists: readonly (readonly Value[])[],
  { context, random }: Environment,
): { rows: InputRows; failures: RowFailures } {
  const failures = new RowFailures();
  const environments: Environment[] = [];
  const inputs = targets.map(({ cells, ...target }) => {
    const values: (Value | undefined)[] = [];
    const compute = (cell: Expression, list: number): Value => {
      try {
        return evaluate(
          cell,
          (environments[list] ??= new Environment(
            context,
            random,
            new Map(argumentLists[list]!.entries()),
          )),
        );
      } catch (error) {
        failures.record(values.length, error, labelOf(target.path));
        return null;
      }
    };
    for (let list = 0; list < argumentLists.length; list++) {
      for (const cell of cells)
        values.push(
          cell?.kind === 'parameter'
            ? argumentLists[list]![cell.slot]
            : cell && compute(cell, list),
        );
    }
    return { ...target, values };
  });
  return { rows: { rowCount: rowCount * argumentLists.length, inputs }, failures };
}
