import type { RowList } from '../../../values/index.js';
import { memoize } from '../../memoize.js';
import { columnsOf, conjunctsOf, type Expression, junction } from '../../planner/expression.js';
import { type Chunk, selectedCount, withSelection } from '../chunk.js';
import type { Environment } from './environment.js';
import { Kernel } from './kernel.js';
import { writeCondition } from './write-expression.js';

const MAX_STAGES = 8;

/**
 * A conjunct that needs a new column starts a loop of its own, so that the column is not decoded
 * for a block whose rows have all failed.
 */
function stagesOf(condition: Expression): Expression[] {
  const stages: Expression[][] = [];
  const seen = new Set<number>();
  for (const conjunct of conjunctsOf(condition)) {
    const known = seen.size;
    for (const { id } of columnsOf([conjunct])) seen.add(id);
    if (stages.length === 0 || (seen.size > known && stages.length < MAX_STAGES)) stages.push([]);
    stages.at(-1)!.push(conjunct);
  }
  return stages.map((conjuncts) => junction('and', conjuncts));
}

const kernelsOf = memoize((condition: Expression) =>
  stagesOf(condition).map(
    (stage) =>
      new Kernel<RowList, number>(columnsOf([stage]), (writer) => {
        const found = writer.hoist('0', 'let');
        writer.line(`if (${writeCondition(writer, stage)}) state[${found}++] = row;`);
        writer.returns(found);
      }),
  ),
);

/** Narrows a chunk to the rows for which a condition is true, or gives undefined if none is left. */
export function rowSelector(
  condition: Expression,
  environment: Environment,
): (chunk: Chunk) => Chunk | undefined {
  const stages = kernelsOf(condition).map((kernel) => kernel.bind(environment));
  return (input) => {
    let chunk = input;
    for (const stage of stages) {
      const rows = new Uint32Array(selectedCount(chunk));
      const found = stage(chunk, rows);
      if (found === 0) return undefined;
      if (found < rows.length) chunk = withSelection(chunk, rows.subarray(0, found));
    }
    return chunk;
  };
}
