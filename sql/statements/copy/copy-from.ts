import type { NodeRecord, Table } from '../../../cluster/index.js';
import { arrayOf, type DataType, SqlError, TEXT } from '../../../values/index.js';
import type { Analysis } from '../../analyzer/context.js';
import { analyzePartitionClause } from '../../analyzer/partition-clause.js';
import { rootContext } from '../../analyzer/standalone.js';
import { requireAccess } from '../../catalog/table-access.js';
import { schemaOf } from '../../catalog/table-schema.js';
import { evaluate } from '../../execution/compiler/write-expression.js';
import type * as syntax from '../../parser/index.js';
import { type Deferred, readOptions } from '../options.js';
import { type Execution, type Handler, returning } from '../statement.js';
import { localPathOf } from './bytes/locations.js';
import { COPY_FROM_OPTIONS, type ReadOptions } from './copy-options.js';
import { deferredValue, requireFileAccess, runOrDetach } from './copy-statement.js';
import { findFiles } from './find-files.js';
import { targetsOf } from './formats/targets.js';
import { type FixedValue, importFiles } from './import-files.js';
import { errorOf, SUMMARY_COLUMNS, summaryOf } from './import-report.js';
import { NODE_FILTERS, nodeFilter } from './node-filters.js';

export const copyFrom: Handler<syntax.CopyFrom> = {
  command: 'COPY',
  prepare(statement, analysis) {
    const { returnSummary } = statement;
    const table = analysis.catalog.table(statement.table.name, analysis.searchPath, 'COPY FROM');
    requireAccess(table, 'write');
    const targets = targetsOf(table.definition, statement.columns);
    const fixedOf = partitionValues(table, statement.table.partition, analysis);
    const pathsOf = sourcePaths(statement.source, analysis);
    const filterOption = statement.options.find(({ name }) => name === NODE_FILTERS);
    const filterOf = nodeFilter(filterOption, analysis);
    const plainOptions = statement.options.filter((option) => option !== filterOption);
    const optionsOf = readOptions(COPY_FROM_OPTIONS, plainOptions, analysis);
    return {
      columns: returnSummary ? SUMMARY_COLUMNS : undefined,
      async run(execution) {
        requireFileAccess(execution);
        const { environment, services } = execution;
        const [options, fixed] = [optionsOf(environment), fixedOf(environment)];
        checkOptions(options, returnSummary);
        const others = nodesToAsk(filterOf(environment), options, execution);
        const files = await findFiles(pathsOf(environment), others, execution);
        // A mistyped path in a list should not leave the statement half done.
        const unreadable = errorOf(files);
        if (unreadable && !returnSummary) throw unreadable;

        const load = async (execution: Execution): Promise<number> => {
          await importFiles({ files, table, targets, fixed, options, execution });
          const error = errorOf(files, options.failFast);
          if (error && (options.failFast || !returnSummary)) throw error;
          return files.reduce((sum, { written }) => sum + written, 0);
        };
        const result = await runOrDetach(execution, options.waitForCompletion, load);
        if (!returnSummary) return result;
        return returning(SUMMARY_COLUMNS, [summaryOf(files, services.cluster.node)]);
      },
    };
  },
};

function sourcePaths(source: syntax.CopyFrom['source'], analysis: Analysis): Deferred<string[]> {
  if (source.kind === 'stdin')
    throw new SqlError('unsupported', 'COPY FROM STDIN is not supported. Name a file on the node');
  const textOrList = (own: DataType): DataType => (own.kind === 'array' ? arrayOf(TEXT) : TEXT);
  const urisOf = deferredValue(source.uri, textOrList, 'the URI', analysis);
  return (environment) => {
    const uris = [urisOf(environment) as string | (string | null)[]].flat();
    if (uris.length === 0) throw new SqlError('invalidArgument', 'The list of URIs is empty');
    return [...new Set(uris.map((uri) => localPathOf(uri ?? '')))];
  };
}

function partitionValues(
  table: Table,
  clause: readonly syntax.PartitionValue[],
  analysis: Analysis,
): Deferred<FixedValue[]> {
  const { partitionColumns } = schemaOf(table.definition);
  const expressions =
    clause.length === 0 ? [] : analyzePartitionClause(table, clause, rootContext(analysis));
  return (environment) =>
    expressions.map((expression, index) => ({
      column: partitionColumns[index]!,
      value: evaluate(expression, environment),
    }));
}

function checkOptions(options: ReadOptions, returnSummary: boolean): void {
  if (returnSummary && !options.waitForCompletion)
    throw new SqlError('invalidSetting', 'RETURN SUMMARY needs wait_for_completion = true');
  if (options.delimiter === options.quote)
    throw new SqlError('invalidSetting', 'The delimiter and the quote must differ');
}

/** The other nodes whose files the statement is meant to cover. */
function nodesToAsk(
  passes: (node: NodeRecord) => boolean,
  { shared }: ReadOptions,
  { services: { cluster }, state }: Execution,
): NodeRecord[] {
  const { id, name } = cluster.node;
  if (!passes(cluster.node)) {
    throw new SqlError(
      'invalidSetting',
      `The node that receives a COPY reads its files, but ${NODE_FILTERS} rules out this one, ` +
        `${name}. Send the statement to a node that matches`,
    );
  }
  return shared ? [] : [...state.nodes.values()].filter((node) => node.id !== id && passes(node));
}
