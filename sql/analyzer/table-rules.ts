// A table's defaults, generated columns and checks, which are stored as text.
import { ClusterState, type TableDefinition } from '../../cluster/index.js';
import { type ColumnId, type DataType, SqlError } from '../../values/index.js';
import { Catalog, DEFAULT_SCHEMA } from '../catalog/catalog.js';
import type { TableColumn } from '../catalog/table-schema.js';
import { memoize } from '../memoize.js';
import { parseExpression } from '../parser/index.js';
import { ColumnSource } from '../planner/column-source.js';
import { columnsOf, type Expression, not } from '../planner/expression.js';
import { simplify } from '../planner/rules/simplify-expression.js';
import { asCondition, coerce } from './expressions/coerce.js';
import { analyzeExpression } from './expressions/expression.js';
import { Parameters } from './parameters.js';
import { plainContext, rootContext } from './standalone.js';
import { TableColumns } from './table-columns.js';

export interface TableRules {
  /** The expressions below are over these. */
  readonly columns: TableColumns;
  readonly defaults: ReadonlyMap<ColumnId, Expression>;
  readonly generated: readonly {
    readonly column: TableColumn;
    readonly expression: Expression;
    /** The stored columns that it reads. */
    readonly sources: readonly ColumnId[];
  }[];
  readonly checks: readonly {
    readonly name: string;
    readonly text: string;
    readonly violated: Expression;
    readonly sources: readonly ColumnId[];
  }[];
}

function storedExpressions(definition: TableDefinition) {
  const source = new ColumnSource();
  const columns = new TableColumns(definition, source);
  const query = rootContext({
    catalog: new Catalog(new ClusterState()),
    columns: source,
    parameters: new Parameters([]),
    searchPath: [DEFAULT_SCHEMA],
    errorOnUnknownObjectKey: true,
    estimateRows: () => 0,
  });
  const row = columns.scopeColumns([]).filter(({ visibility }) => visibility === 'visible');
  const analyze = (text: string, clause: string, seesRow = true): Expression =>
    analyzeExpression(parseExpression(text), plainContext(query, seesRow ? row : [], clause));
  return { columns, analyze };
}

/** For a generated column that was declared without a type. */
export function generatedTypeOf(
  { record, label }: TableColumn,
  definition: TableDefinition,
): DataType {
  const { type } = storedExpressions(definition).analyze(
    record.generatedExpression!,
    'a generated column',
  );
  if (type.kind !== 'untyped') return type;
  throw new SqlError('invalidDefinition', `The generated column ${label} needs a type`);
}

export const rulesOf = memoize((definition: TableDefinition): TableRules => {
  const { columns, analyze } = storedExpressions(definition);
  const { allColumns } = columns.schema;
  const assigned = (expression: Expression, { type }: TableColumn): Expression =>
    simplify(coerce(expression, type, 'assignment'));
  const sourcesOf = (expression: Expression): ColumnId[] =>
    columnsOf([expression]).map(({ id }) => columns.storedIdOf(id));
  const defaults = new Map<ColumnId, Expression>();
  for (const column of allColumns) {
    const text = column.record.defaultExpression;
    if (text !== undefined)
      defaults.set(column.id, assigned(analyze(text, 'DEFAULT', false), column));
  }
  const generatedColumns = allColumns.filter(
    ({ record }) => record.generatedExpression !== undefined,
  );
  const generated = generatedColumns.map((column) => {
    const expression = assigned(
      analyze(column.record.generatedExpression!, 'a generated column'),
      column,
    );
    const sources = sourcesOf(expression);
    if (column.rowType !== column.type || generatedColumns.some(({ id }) => sources.includes(id))) {
      throw new SqlError(
        'invalidDefinition',
        `The generated column ${column.label} cannot use a generated column, or lie within an array`,
      );
    }
    return { column, expression, sources };
  });
  const checks = definition.checks.map(({ name, expression: text }) => {
    const violated = simplify(not(asCondition(analyze(text, 'CHECK'), 'CHECK')));
    return { name, text, violated, sources: sourcesOf(violated) };
  });
  return { columns, defaults, generated, checks };
});
