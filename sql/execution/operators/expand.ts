import { sleep } from '../../../raft/index.js';
import {
  buildVector,
  takeRows,
  UNTYPED,
  type Value,
  valueAt,
  type Vector,
} from '../../../values/index.js';
import { entryOfKind } from '../../functions/registry.js';
import type { Expand, TableCall } from '../../planner/plan.js';
import { type Chunk, CHUNK_ROWS, type Chunks, lazyChunk, selectedRows } from '../chunk.js';
import { vectorComputer } from '../compiler/compute-vector.js';
import type { Environment } from '../compiler/environment.js';
import { callSiteOf } from '../compiler/write-expression.js';
import { run, type Runtime } from '../runtime.js';

type Rows = Iterator<readonly Value[]>;

function caller(
  call: TableCall,
  environment: Environment,
): (chunk: Chunk) => (row: number) => Rows {
  const { overload } = entryOfKind(call.key, 'table');
  const rowsFor = overload.bind(callSiteOf(call.args, UNTYPED, environment));
  const computers = call.args.map((argument) => vectorComputer(argument, environment));
  return (chunk) => {
    const vectors = computers.map((compute) => compute(chunk));
    return (row) => {
      const args = vectors.map((vector) => valueAt(vector, row));
      const skipped = !overload.acceptsNulls && args.includes(null);
      return (skipped ? [] : rowsFor(...(args as never[])))[Symbol.iterator]();
    };
  };
}

/** The rows made from one input chunk, until they are enough for a chunk of their own. */
class Expansion {
  readonly #calls: readonly TableCall[];
  readonly #source: Chunk;
  #sourceRows: number[] = [];
  /** By call, and then by its column. */
  #values: Value[][][];

  constructor(calls: readonly TableCall[], source: Chunk) {
    this.#calls = calls;
    this.#source = source;
    this.#values = this.#noValues();
  }

  get rowCount(): number {
    return this.#sourceRows.length;
  }

  /** Adds the next row of each call, with NULLs for those that have ended. False when all have. */
  step(sourceRow: number, iterators: readonly Rows[]): boolean {
    const position = this.#sourceRows.length;
    let any = false;
    for (let call = 0; call < iterators.length; call++) {
      const next = iterators[call]!.next();
      any ||= !next.done;
      const columns = this.#values[call]!;
      for (let index = 0; index < columns.length; index++) {
        columns[index]![position] = next.done ? null : (next.value[index] ?? null);
      }
    }
    if (any) this.#sourceRows.push(sourceRow);
    return any;
  }

  take(): Chunk {
    const rows = new Uint32Array(this.#sourceRows);
    const made = new Map<number, Vector>();
    this.#calls.forEach(({ columns }, call) => {
      columns.forEach(({ id, type }, index) => {
        made.set(id, buildVector(type, this.#values[call]![index]!.slice(0, rows.length)));
      });
    });
    this.#sourceRows = [];
    this.#values = this.#noValues();
    const source = this.#source;
    return lazyChunk(
      rows.length,
      undefined,
      (id) => made.get(id) ?? takeRows(source.column(id), rows),
    );
  }

  #noValues(): Value[][][] {
    return this.#calls.map(({ columns }) => columns.map(() => []));
  }
}

export async function* expand(plan: Expand, runtime: Runtime): Chunks {
  const callers = plan.calls.map((call) => caller(call, runtime.environment));
  const delays = plan.calls.flatMap(({ key, args }) => {
    const { delayMs } = entryOfKind(key, 'table').overload;
    return delayMs ? { delayMs, compute: vectorComputer(args[0]!, runtime.environment) } : [];
  });
  for await (const chunk of run(plan.input, runtime)) {
    for (const { delayMs, compute } of delays) {
      const vector = compute(chunk);
      for (const row of selectedRows(chunk))
        await sleep(runtime.resources.clock, delayMs(valueAt(vector, row)), runtime.signal);
    }
    const openers = callers.map((prepare) => prepare(chunk));
    const expansion = new Expansion(plan.calls, chunk);
    for (const row of selectedRows(chunk)) {
      const iterators = openers.map((open) => open(row));
      while (expansion.step(row, iterators)) {
        if (expansion.rowCount < CHUNK_ROWS) continue;
        yield expansion.take();
        if (runtime.pacer.due) await runtime.pacer.pause();
      }
    }
    if (expansion.rowCount > 0) yield expansion.take();
  }
}
