import type { Table } from '../../../cluster/index.js';
import { SqlError } from '../../../values/index.js';
import type { Analysis } from '../../analyzer/context.js';
import { rootContext } from '../../analyzer/standalone.js';
import { requireAccess } from '../../catalog/table-access.js';
import { labelOf, schemaOf } from '../../catalog/table-schema.js';
import { Pacer } from '../../execution/resources/pacer.js';
import type * as syntax from '../../parser/index.js';
import type { BuiltRows } from '../../writing/rows.js';
import type { WriteResult } from '../../writing/shard-writes.js';
import type { Execution, Handler } from '../statement.js';
import { readBeforeWriting } from './change-rows.js';
import { insertBulk } from './insert-bulk.js';
import { analyzeSource, type InsertSource } from './insert-source.js';
import { Inserter, insertInParts, type OnDuplicate } from './inserter.js';
import { buildListed, PART_ROWS, sliceListed } from './listed-rows.js';
import { Progress, throwFirstFailure } from './progress.js';
import { analyzeReturning } from './returning.js';
import { analyzeUpsert, Upserter } from './upsert.js';

export const insert: Handler<syntax.Insert> = {
  command: 'INSERT',
  prepare(statement, analysis) {
    const table = targetOf(statement, analysis);
    const source = analyzeSource(statement, table, analysis);
    const onDuplicate = duplicatePolicy(statement, table, analysis);
    const returning = analyzeReturning(statement, table, rootContext(analysis));
    const open = (execution: Execution): Inserter =>
      new Inserter(table, onDuplicate(execution), execution);
    // The arguments of DO UPDATE differ from item to item, so then each item runs alone.
    const sharesUpdate = !mentionsParameter(statement.onConflict);
    return {
      columns: returning?.columns,
      plan: source.kind === 'query' ? source.plan : undefined,
      run(execution) {
        const progress = new Progress(execution);
        const inserter = open(execution);
        return progress.complete(returning, () =>
          insertRows(source, inserter, execution, (result) => progress.record(result, returning)),
        );
      },
      runBulk:
        source.kind === 'listed' && sharesUpdate
          ? (execution, bulkArgs) => insertBulk(source, bulkArgs, open(execution), execution)
          : undefined,
    };
  },
};

/** Stops at the first row that fails. */
export function insertRows(
  source: InsertSource,
  inserter: Inserter,
  execution: Execution,
  onWritten: (result: WriteResult) => Promise<void>,
): Promise<void> {
  const parts = partsOf(source, inserter, execution);
  return insertInParts(inserter, parts, async ({ firstRowNumber }, result) => {
    await onWritten(result);
    throwFirstFailure(result.failures, firstRowNumber);
  });
}

function targetOf(statement: syntax.Insert, { catalog, searchPath }: Analysis): Table {
  const table = catalog.table(statement.table, searchPath, 'INSERT');
  requireAccess(table, 'write');
  return table;
}

function mentionsParameter(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return false;
  return (
    (node as { kind?: string }).kind === 'parameter' || Object.values(node).some(mentionsParameter)
  );
}

function duplicatePolicy(
  statement: syntax.Insert,
  table: Table,
  analysis: Analysis,
): (execution: Execution) => OnDuplicate {
  const { onConflict } = statement;
  if (!onConflict) return () => 'fail';
  const named = onConflict.columns.map(({ name, path }) => labelOf([name, ...path])).sort();
  const key = schemaOf(table.definition)
    .primaryKey.map(({ label }) => label)
    .sort();
  if (named.length > 0 && named.join() !== (key.join() || '_id')) {
    throw new SqlError(
      'invalidReference',
      `ON CONFLICT must name the columns of the primary key: (${key.join(', ') || '_id'})`,
    );
  }
  if (onConflict.assignments.length === 0 || key.length === 0) return () => 'skip';
  const analyze = (current: Analysis) =>
    analyzeUpsert(statement, onConflict, targetOf(statement, current), current);
  const upsert = analyze(analysis);
  return (execution) => (writer) =>
    new Upserter(upsert, (state) => analyze(execution.analysisAt(state)), writer, execution);
}

/** All of VALUES is built first, so an invalid row fails the statement before anything is written. */
async function* partsOf(
  source: InsertSource,
  inserter: Inserter,
  execution: Execution,
): AsyncIterable<{ built: BuiltRows; firstRowNumber: number | undefined }> {
  const checked = (built: BuiltRows, firstRowNumber: number | undefined) => {
    throwFirstFailure(built.failures, firstRowNumber);
    return { built, firstRowNumber };
  };
  if (source.kind === 'listed') {
    const { environment, services, signal } = execution;
    const pacer = new Pacer(services.resources.clock, signal);
    const args = [...environment.parameters.values()];
    const parts = [];
    for (let first = 0; first < source.rowCount; first += PART_ROWS) {
      if (pacer.due) await pacer.pause();
      const rows =
        source.rowCount > PART_ROWS ? sliceListed(source, first, first + PART_ROWS) : source;
      const built = await buildListed(rows, [args], () => environment, inserter.writer);
      parts.push(checked(built, source.rowCount > 1 ? first + 1 : undefined));
    }
    yield* parts;
    return;
  }
  let rowNumber = 1;
  for await (const { rowCount, vectors } of readBeforeWriting(
    source.plan,
    inserter.writer.table.id,
    0,
    execution,
  )) {
    const inputs = source.targets.map(({ path, type }, index) => ({
      path,
      type,
      values: vectors[index]!,
    }));
    yield checked(await inserter.writer.build({ rowCount, inputs }), rowNumber);
    rowNumber += rowCount;
  }
}
