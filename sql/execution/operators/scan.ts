import { assert, constantVector, SqlError, type Vector } from '../../../values/index.js';
import { memoize } from '../../memoize.js';
import { type Scan, SHARD_COLUMN } from '../../planner/plan.js';
import { type Chunks, lazyChunk } from '../chunk.js';
import { rowSelector } from '../compiler/select-rows.js';
import { columnWithLateKeys } from '../late-keys.js';
import { noCounts } from '../profile.js';
import type { Runtime } from '../runtime.js';
import { conditionsOf, keysOf } from '../scan-conditions.js';

const columnsByIdOf = memoize(
  (plan: Scan) => new Map(plan.columns.map((each) => [each.column.id, each])),
);

export async function* scan(plan: Scan, runtime: Runtime): Chunks {
  const { environment, pacer, scanInput, resources } = runtime;
  assert(scanInput, 'a scan runs at the shards');
  const conditions = conditionsOf(plan, environment);
  const request = { conditions, keys: keysOf(plan.keyColumns, conditions), share: scanInput.share };
  const counters = runtime.profile?.of(plan) ?? noCounts();
  const select = rowSelector(plan.filter, environment);
  const columnsById = columnsByIdOf(plan);
  for (const view of scanInput.views) {
    for (const block of resources.scanner.scan(view, request, counters)) {
      const chunk = select(
        lazyChunk(block.rowCount, block.selection, (id) => {
          const column = columnsById.get(id)!;
          if (column.stored === SHARD_COLUMN) return constantVector(view.shard, block.rowCount);
          const vector = columnWithLateKeys(block, column, scanInput.lateKeys);
          if (plan.provisional.includes(column.stored)) requireIntegers(vector, plan);
          return vector;
        }),
      );
      if (chunk) yield chunk;
      if (pacer.due) await pacer.pause();
    }
  }
}

function requireIntegers(vector: Vector, plan: Scan): void {
  if (vector.kind === 'list') return requireIntegers(vector.elements, plan);
  if (vector.kind !== 'float64') return;
  const { values } = vector;
  for (let row = 0; row < values.length; row++) {
    if (Number.isSafeInteger(values[row])) continue;
    throw new SqlError(
      'versionConflict',
      `A dynamic column of ${plan.tableName} became double precision while the statement ran. Run it again`,
    );
  }
}
