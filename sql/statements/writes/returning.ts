import type { Table } from '../../../cluster/index.js';
import { SystemColumn } from '../../../shard/index.js';
import {
  type Batch,
  BIGINT,
  buildVector,
  concatenateBatches,
  constantVector,
  type Field,
  rowRange,
  takeBatchRows,
  takeRows,
} from '../../../values/index.js';
import type { QueryContext } from '../../analyzer/context.js';
import { analyzeItems, listItems } from '../../analyzer/queries/select-list.js';
import { plainContext } from '../../analyzer/standalone.js';
import { TableColumns } from '../../analyzer/table-columns.js';
import { vectorComputer } from '../../execution/compiler/compute-vector.js';
import type { Environment } from '../../execution/compiler/environment.js';
import type * as syntax from '../../parser/index.js';
import { simplify } from '../../planner/rules/simplify-expression.js';
import { storedChunk } from '../../writing/constraints.js';
import type { WrittenPart } from '../../writing/shard-writes.js';

export interface Returning {
  readonly columns: readonly Field[];
  /** In the order of the input. */
  readonly rowsOf: (parts: readonly WrittenPart[], environment: Environment) => Batch;
}

export function qualifierOf(table: Table, alias: string | undefined): string[] {
  return alias === undefined ? [table.schema, table.name] : [alias];
}

export function analyzeReturning(
  {
    returning: listed,
    alias,
  }: { readonly returning: readonly syntax.SelectItem[]; readonly alias: string | undefined },
  table: Table,
  context: QueryContext,
): Returning | undefined {
  if (listed.length === 0) return undefined;
  const columns = new TableColumns(table.definition, context.columns);
  const place = plainContext(context, columns.scopeColumns(qualifierOf(table, alias)), 'RETURNING');
  const items = analyzeItems(listItems(listed, place.scope), place);
  const expressions = items.map(({ expression }) => simplify(expression));
  const batchOfPart = (
    { rows, stored, firstSeqNo, primaryTerm }: WrittenPart,
    environment: Environment,
  ): Batch => {
    const rowCount = rows.length;
    const written = new Map([...stored].map(([id, vector]) => [id, takeRows(vector, rows)]));
    written.set(
      SystemColumn.seqNo,
      buildVector(
        BIGINT,
        Array.from(rows, (_, index) => firstSeqNo + index),
      ),
    );
    written.set(SystemColumn.primaryTerm, constantVector(primaryTerm, rowCount));
    if (!written.has(SystemColumn.version))
      written.set(SystemColumn.version, constantVector(1, rowCount));
    const chunk = storedChunk(columns, written, rowCount);
    return {
      rowCount,
      vectors: expressions.map((expression) => vectorComputer(expression, environment)(chunk)),
    };
  };
  return {
    columns: items.map(({ name, expression }) => ({ name, type: expression.type })),
    rowsOf(parts, environment) {
      const joined = concatenateBatches(
        parts.map((part) => batchOfPart(part, environment)),
        items.length,
      );
      const positions = parts.flatMap((part) => [...part.positions]);
      return takeBatchRows(
        joined,
        rowRange(0, positions.length).sort((a, b) => positions[a]! - positions[b]!),
      );
    },
  };
}
