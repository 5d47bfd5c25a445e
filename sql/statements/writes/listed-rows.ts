import type { Value } from '../../../values/index.js';
import { labelOf } from '../../catalog/table-schema.js';
import { Environment } from '../../execution/compiler/environment.js';
import { evaluate } from '../../execution/compiler/write-expression.js';
import { type BuiltRows, RowFailures } from '../../writing/rows.js';
import type { TableWriter } from '../../writing/table-writer.js';
import { type Cell, expressionOf, type ListedRows } from './insert-source.js';

/** Building this many rows takes a few milliseconds. */
export const PART_ROWS = 8192;

/** Gives the environment of one list of arguments. Only a cell that is an expression asks. */
type Environments = (list: number) => Environment;

export function environmentsOf(
  argumentLists: readonly (readonly Value[])[],
  { context, random }: Environment,
): Environments {
  const made: Environment[] = [];
  return (list) =>
    (made[list] ??= new Environment(context, random, new Map(argumentLists[list]!.entries())));
}

export function sliceListed(
  { kind, rowCount, targets }: ListedRows,
  from: number,
  to: number,
): ListedRows {
  const parts = targets.map((target) => ({ ...target, cells: target.cells.slice(from, to) }));
  return { kind, rowCount: Math.min(to, rowCount) - from, targets: parts };
}

/** Builds the listed rows once for each list of arguments. */
export async function buildListed(
  { rowCount, targets }: ListedRows,
  argumentLists: readonly (readonly Value[])[],
  environmentOf: Environments,
  writer: TableWriter,
): Promise<BuiltRows> {
  const failures = new RowFailures();
  const inputs = targets.map(({ cells, ...target }) => {
    const values: (Value | undefined)[] = [];
    const compute = (cell: NonNullable<Cell>, list: number): Value => {
      try {
        const expression = expressionOf(cell, target.type);
        return expression.kind === 'constant'
          ? expression.value
          : evaluate(expression, environmentOf(list));
      } catch (error) {
        failures.record(values.length, error, labelOf(target.path));
        return null;
      }
    };
    for (let list = 0; list < argumentLists.length; list++) {
      const args = argumentLists[list]!;
      for (const cell of cells)
        values.push(cell?.kind === 'parameter' ? args[cell.slot] : cell && compute(cell, list));
    }
    return { ...target, values };
  });
  const built = await writer.build({ rowCount: rowCount * argumentLists.length, inputs });
  for (const [row, error] of failures) built.failures.set(row, error);
  return built;
}
