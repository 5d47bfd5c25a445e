import { type Batch, batchBytes, type RowList } from '../../../values/index.js';
import { memoize } from '../../memoize.js';
import { outputsOf } from '../../planner/plan-tree.js';
import type { Plan, Recursive } from '../../planner/plan.js';
import { batchOf, type Chunk, chunkOf, type Chunks, withSelection } from '../chunk.js';
import { Kernel } from '../compiler/kernel.js';
import { keyLayoutOf } from '../hashing/key-layout.js';
import { KeyTable } from '../hashing/key-table.js';
import { writeKeyLookup } from '../hashing/write-key-lookup.js';
import { openAccount, run, type Runtime } from '../runtime.js';

const programOf = memoize(({ columns }: Recursive) => {
  const layout = keyLayoutOf(columns.map(({ type }) => type));
  const findNewRows = new Kernel<{ table: KeyTable; rows: RowList }, number>(columns, (writer) => {
    const found = writer.hoist('0', 'let');
    const known = writer.define('state.table.count');
    const number = writeKeyLookup(writer, columns, layout, 'add');
    writer.line(`if (${number} === ${known}) state.rows[${found}++] = row;`);
    writer.returns(found);
  });
  return { layout, findNewRows };
});

export async function* recurse(plan: Recursive, runtime: Runtime): Chunks {
  const account = openAccount(runtime, 'WITH RECURSIVE');
  const table = new KeyTable(programOf(plan).layout);
  const findNewRows = programOf(plan).findNewRows.bind(runtime.environment);
  const withoutRepeats = (chunk: Chunk): Chunk | undefined => {
    const rows = new Uint32Array(chunk.rowCount);
    table.reserve(rows.length);
    const found = findNewRows(chunk, { table, rows });
    return found === 0 ? undefined : withSelection(chunk, rows.subarray(0, found));
  };
  try {
    let round: Plan = plan.anchor;
    let lastFound: Batch[] = [];
    do {
      const supplied = new Map([...runtime.supplied, [plan.slot, lastFound]]);
      let bytes = 0;
      lastFound = [];
      for await (const output of run(round, { ...runtime, supplied })) {
        const rows = chunkOf(batchOf(output, outputsOf(round)), plan.columns);
        const fresh = plan.distinct ? withoutRepeats(rows) : rows;
        if (!fresh) continue;
        lastFound.push(batchOf(fresh, plan.columns));
        account.require((bytes += batchBytes(lastFound.at(-1)!)) + table.bytes);
        yield fresh;
      }
      round = plan.step;
      if (runtime.pacer.due) await runtime.pacer.pause();
    } while (lastFound.length > 0);
  } finally {
    account.release();
  }
}
