import type { Table } from '../../../cluster/index.js';
import {
  canCast,
  commonTypeOfAll,
  type DataType,
  sameType,
  SqlError,
  typeName,
  UNTYPED,
} from '../../../values/index.js';
import type { Analysis, QueryContext } from '../../analyzer/context.js';
import { coerce } from '../../analyzer/expressions/coerce.js';
import { analyzeLiteral } from '../../analyzer/expressions/literals.js';
import { analyzeQuery, analyzeWithoutRow, requireEqualRows } from '../../analyzer/queries/query.js';
import { rootContext } from '../../analyzer/standalone.js';
import { labelOf, schemaOf, type TableColumn } from '../../catalog/table-schema.js';
import type * as syntax from '../../parser/index.js';
import type { Expression } from '../../planner/expression.js';
import { optimize } from '../../planner/optimize.js';
import type { Plan } from '../../planner/plan.js';
import { acceptsNewColumns, followsItsValues } from '../../writing/new-columns.js';
import type { ColumnInput } from '../../writing/rows.js';

export type Target = Omit<ColumnInput, 'values'>;

/**
 * DEFAULT is undefined. A plain literal is left as it was written: there may be millions, and
 * unlike analysis, building rows can pause.
 */
export type Cell = Expression | PlainLiteral | undefined;

type PlainLiteral =
  syntax.NullLiteral | syntax.BooleanLiteral | syntax.NumberLiteral | syntax.StringLiteral;

function isPlainLiteral(node: Cell | syntax.Expression): node is PlainLiteral {
  const kind = node?.kind;
  return kind === 'number' || kind === 'string' || kind === 'null' || kind === 'boolean';
}

export function expressionOf(cell: NonNullable<Cell>, type: DataType): Expression {
  return isPlainLiteral(cell) ? coerce(analyzeLiteral(cell), type, 'assignment') : cell;
}

/** VALUES that need no plan. */
export interface ListedRows {
  readonly kind: 'listed';
  readonly rowCount: number;
  readonly targets: readonly (Target & { readonly cells: readonly Cell[] })[];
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
  const analyze = (node: syntax.Expression): Expression | undefined => {
    if (node.kind === 'default') return undefined;
    return node.kind === 'parameter'
      ? context.parameters.raw(node.index, column?.type)
      : analyzeWithoutRow(node, context, 'VALUES');
  };
  if (!column || followsItsValues(column)) {
    // Rows may differ in their keys and in those keys' types, so each is converted by what it holds.
    const cells = nodes.map(analyze);
    const types = cells.flatMap((cell) => cell?.type ?? []);
    return { type: sharedParameterType(cells) ?? UNTYPED, hint: commonTypeOfAll(types), cells };
  }
  const cells = nodes.map((node) => (isPlainLiteral(node) ? node : analyze(node)));
  const shared = sharedParameterType(cells);
  if (shared) return { type: shared, cells };
  const { type, label } = column;
  const converted = cells.map((cell, row) => {
    try {
      return cell && !isPlainLiteral(cell) ? coerce(cell, type, 'assignment') : cell;
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      const place = `${nodes.length > 1 ? `Row ${row + 1}: ` : ''}Column ${label}`;
      throw new SqlError(error.kind, `${place}: ${error.message}`);
    }
  });
  return { type, cells: converted };
}

/** Undefined unless all the cells that are given are parameters of one type. */
function sharedParameterType(cells: readonly Cell[]): DataType | undefined {
  let shared: DataType | undefined;
  for (const cell of cells) {
    if (!cell) continue;
    if (cell.kind !== 'parameter' || !sameType(cell.type, (shared ??= cell.type))) return undefined;
  }
  return shared ?? UNTYPED;
}

/** Subqueries must run first, which takes a plan. */
function asQueryIfNeeded(
  listed: ListedRows,
  { boundary, columns: source }: QueryContext,
): InsertSource {
  if (!boundary.hasSubqueries) return listed;
  const columns = listed.targets.map(({ path, type }) => source.column(labelOf(path), type));
  const rows = Array.from({ length: listed.rowCount }, (_, row) =>
    listed.targets.map(({ cells, type }) => {
      if (cells[row]) return expressionOf(cells[row], type);
      throw new SqlError('unsupported', 'VALUES cannot have both DEFAULT and a subquery');
    }),
  );
  return {
    kind: 'query',
    plan: optimize(boundary.close({ kind: 'values', columns, rows }), source),
    targets: listed.targets,
  };
}
