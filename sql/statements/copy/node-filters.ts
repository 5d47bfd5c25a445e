import { RE2JS } from 're2js';
import type { NodeRecord } from '../../../cluster/index.js';
import { entriesOf, OBJECT, SqlError, type ValueObject } from '../../../values/index.js';
import type { Analysis } from '../../analyzer/context.js';
import type * as syntax from '../../parser/index.js';
import type { Deferred } from '../options.js';
import { deferredValue } from './copy-statement.js';

export const NODE_FILTERS = 'node_filters';

/** Reads `{name = 'pattern', id = 'pattern'}`. Without the option, every node passes. */
export function nodeFilter(
  option: syntax.Option | undefined,
  analysis: Analysis,
): Deferred<(node: NodeRecord) => boolean> {
  if (!option) return () => () => true;
  if (!option.value) throw invalid();
  const filtersOf = deferredValue(option.value, OBJECT, NODE_FILTERS, analysis);
  return (environment) => {
    const tests = entriesOf(filtersOf(environment) as ValueObject).map(([key, pattern]) => {
      if ((key !== 'name' && key !== 'id') || typeof pattern !== 'string') throw invalid();
      const expression = compile(pattern);
      return (node: NodeRecord) => expression.matches(node[key]);
    });
    return (node) => tests.every((passes) => passes(node));
  };
}

function compile(pattern: string): RE2JS {
  try {
    return RE2JS.compile(pattern);
  } catch {
    throw invalid();
  }
}

function invalid(): SqlError {
  return new SqlError(
    'invalidSetting',
    `"${NODE_FILTERS}" must be an object with a regular expression for name, id or both`,
  );
}
