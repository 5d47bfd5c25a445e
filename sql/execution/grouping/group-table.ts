import { type Batch, buildVector, type DataType, type Value } from '../../../values/index.js';
import type { Accumulator } from '../../functions/definition.js';
import { entryOfKind } from '../../functions/registry.js';
import { memoize } from '../../memoize.js';
import {
  type Column,
  columnsOf,
  type Expression,
  isConstant,
  TRUE,
} from '../../planner/expression.js';
import type { Aggregate, AggregateCall } from '../../planner/plan.js';
import { type Chunk, CHUNK_ROWS, selectedCount } from '../chunk.js';
import type { Environment } from '../compiler/environment.js';
import { Kernel } from '../compiler/kernel.js';
import { boxed, type LoopWriter } from '../compiler/loop-writer.js';
import { callSiteOf, writeCondition, writeExpression } from '../compiler/write-expression.js';
import { keyLayoutOf } from '../hashing/key-layout.js';
import { KeyTable } from '../hashing/key-table.js';
import { writeKeyLookup } from '../hashing/write-key-lookup.js';
import { type Collection, CollectingAccumulator } from './collecting-accumulator.js';

interface State {
  readonly table: KeyTable;
  readonly accumulators: readonly Accumulator[];
}

/** How each row reaches one accumulator. */
interface Feed {
  readonly method: 'add' | 'merge';
  readonly inputs: readonly Expression[];
  readonly filter: Expression;
  readonly skipsNull: boolean;
}

export function accumulatorFactory(
  call: Collection & { readonly key: string; readonly column: Column },
  environment: Environment,
): () => Accumulator {
  const { overload } = entryOfKind(call.key, 'aggregate');
  const site = callSiteOf(call.args, call.column.type, environment);
  const create = (): Accumulator => overload.create(site);
  return call.distinct || call.order.length > 0
    ? () => new CollectingAccumulator(call, create)
    : create;
}

function feedOf(call: AggregateCall, phase: Aggregate['phase']): Feed {
  if (phase === 'final')
    return { method: 'merge', inputs: call.partials, filter: TRUE, skipsNull: true };
  return {
    method: 'add',
    inputs: [...call.args, ...call.order.map(({ expression }) => expression)],
    filter: call.filter,
    skipsNull: call.args.length > 0 && !entryOfKind(call.key, 'aggregate').overload.acceptsNulls,
  };
}

function writeFeed(writer: LoopWriter, feed: Feed, accumulator: string, group: string): void {
  writer.line(
    isConstant(feed.filter, true) ? '{' : `if (${writeCondition(writer, feed.filter)}) {`,
  );
  const operands = feed.inputs.map((input) => writeExpression(writer, input));
  const args = operands.map(boxed);
  if (feed.skipsNull) {
    writer.line(`if (!${operands[0]!.isNull})`);
    args[0] = operands[0]!.value;
  }
  writer.line(`${accumulator}.${feed.method}(${[group, ...args].join(', ')}); }`);
}

/** One loop finds each row's group and updates all its accumulators, whose methods get inlined. */
const programOf = memoize(({ keys, calls, phase }: Aggregate) => {
  const keyInputs = keys.map((key) => (phase === 'final' ? key.column : key.expression));
  const layout = keyLayoutOf(keys.map(({ column }) => column.type));
  const feeds = calls.map((call) => feedOf(call, phase));
  const columns = columnsOf([
    ...keyInputs,
    ...feeds.flatMap((feed) => [feed.filter, ...feed.inputs]),
  ]);
  const kernel = new Kernel<State, undefined>(columns, (writer) => {
    const group = keys.length === 0 ? '0' : writeKeyLookup(writer, keyInputs, layout, 'add');
    feeds.forEach((feed, index) => {
      writeFeed(writer, feed, writer.hoist(`state.accumulators[${index}]`), group);
    });
  });
  return { layout, kernel };
});

/** The groups of an aggregation that are in memory. Without keys there is always one. */
export class GroupTable {
  readonly #plan: Aggregate;
  readonly #state: State;
  readonly #run: (chunk: Chunk, state: State) => undefined;

  constructor(plan: Aggregate, environment: Environment) {
    const { layout, kernel } = programOf(plan);
    const accumulators = plan.calls.map((call) => accumulatorFactory(call, environment)());
    for (const accumulator of accumulators) accumulator.reserve(1);
    this.#plan = plan;
    this.#state = { table: new KeyTable(layout), accumulators };
    this.#run = kernel.bind(environment);
  }

  get groupCount(): number {
    return this.#plan.keys.length === 0 ? 1 : this.#state.table.count;
  }

  get bytes(): number {
    const { table, accumulators } = this.#state;
    return accumulators.reduce((sum, { bytes }) => sum + bytes, table.bytes);
  }

  add(chunk: Chunk): void {
    const { table, accumulators } = this.#state;
    if (this.#plan.keys.length > 0) {
      const count = selectedCount(chunk);
      table.reserve(count);
      for (const accumulator of accumulators) accumulator.reserve(table.count + count);
    }
    this.#run(chunk, this.#state);
  }

  /** The keys, and then each call's result or its partial state. */
  *batches(output: 'results' | 'partials'): Iterable<Batch> {
    for (let from = 0; from < this.groupCount; from += CHUNK_ROWS) {
      const to = Math.min(from + CHUNK_ROWS, this.groupCount);
      const build = (type: DataType, valueOf: (group: number) => Value) => {
        const values: Value[] = [];
        for (let group = from; group < to; group++) values.push(valueOf(group));
        return buildVector(type, values);
      };
      const vectors = this.#plan.calls.flatMap((call, index) => {
        const accumulator = this.#state.accumulators[index]!;
        return output === 'results'
          ? [build(call.column.type, (group) => accumulator.result(group))]
          : call.partials.map(({ type }, at) =>
              build(type, (group) => accumulator.partial(group, at)),
            );
      });
      yield { rowCount: to - from, vectors: [...this.#state.table.vectors(from, to), ...vectors] };
    }
  }
}
