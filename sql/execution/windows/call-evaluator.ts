import { type Value, valueAt, type Vector } from '../../../values/index.js';
import type { WindowPartition } from '../../functions/definition.js';
import { type Entry, entryByKey, isOfKind } from '../../functions/registry.js';
import type { FrameBound, WindowCall } from '../../planner/plan.js';
import type { Chunk } from '../chunk.js';
import { vectorComputer } from '../compiler/compute-vector.js';
import type { Environment } from '../compiler/environment.js';
import { callSiteOf } from '../compiler/write-expression.js';
import { accumulatorFactory } from '../grouping/group-table.js';
import { FrameAggregator } from './frame-aggregator.js';
import { frameEdge, type PartitionRows } from './frames.js';

/** Prepares a window call for some whole partitions, and gives its value for each row of each. */
export function callEvaluator(
  call: WindowCall,
  chunk: Chunk,
  environment: Environment,
): (rows: PartitionRows) => (row: number) => Value {
  const args = call.args.map((argument) => vectorComputer(argument, environment)(chunk));
  const offsetsOf = (bound: FrameBound): Vector | undefined =>
    'expression' in bound ? vectorComputer(bound.expression, environment)(chunk) : undefined;
  const [startOffsets, endOffsets] = [offsetsOf(call.frameStart), offsetsOf(call.frameEnd)];
  const entry = entryByKey(call.key);
  const site = callSiteOf(call.args, call.column.type, environment);
  const open = isOfKind(entry, 'window')
    ? (partition: WindowPartition) => entry.overload.open(partition, site)
    : aggregateOverFrames(call, entry as Entry<'aggregate'>, chunk, environment);
  return (rows) =>
    open(
      {
        rowCount: rows.rowCount,
        ignoreNulls: call.ignoreNulls,
        argument: (index, row) => valueAt(args[index]!, rows.start + row),
        peersStart: (row) => rows.peers.startOf(row, 0),
        peersEnd: (row) => rows.peers.startOf(row, 1),
        frameStart: frameEdge(call.frameUnit, call.frameStart, startOffsets, 0, rows),
        frameEnd: frameEdge(call.frameUnit, call.frameEnd, endOffsets, 1, rows),
      },
      rows.start,
    );
}

function aggregateOverFrames(
  call: WindowCall,
  { overload }: Entry<'aggregate'>,
  chunk: Chunk,
  environment: Environment,
) {
  const passes = vectorComputer(call.filter, environment)(chunk);
  const create = accumulatorFactory({ ...call, order: [] }, environment);
  const partialCount = call.distinct
    ? 1
    : overload.partialTypes(call.args.map(({ type }) => type)).length;
  return (partition: WindowPartition, start: number): ((row: number) => Value) => {
    const aggregator = new FrameAggregator({
      create,
      partialCount,
      feed(accumulator, group, row) {
        if (valueAt(passes, start + row) !== true) return;
        const values = call.args.map((_, index) => partition.argument(index, row));
        if (overload.acceptsNulls || values[0] !== null)
          accumulator.add(group, ...(values as never[]));
      },
    });
    return (row) => aggregator.over(partition.frameStart(row), partition.frameEnd(row));
  };
}
