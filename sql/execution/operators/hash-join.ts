import type { Column, Expression } from '../../planner/expression.js';
import type { Join } from '../../planner/plan.js';
import { batchOf, type Chunk, chunkOf, type Chunks, chunksOf, selectedPart } from '../chunk.js';
import { vectorComputer } from '../compiler/compute-vector.js';
import { joinProgramOf, JoinTable } from '../hashing/join-table.js';
import { MAX_SPILL_DEPTH, PartitionedSpill } from '../hashing/partitioned-spill.js';
import { keepsUnmatchedLeft, probe, type ProbeInput } from '../hashing/probe.js';
import { paced } from '../resources/pacer.js';
import type { SpillFile } from '../resources/spill-space.js';
import { openAccount, run, type Runtime } from '../runtime.js';

export function hashJoin(plan: Join, runtime: Runtime): Chunks {
  return join(plan, run(plan.left, runtime), run(plan.right, runtime), runtime, 0);
}

/** One side of a join, split by key into files. */
class SpilledSide {
  readonly spill: PartitionedSpill;
  readonly append: (chunk: Chunk) => Promise<void>;

  constructor(
    keys: readonly Expression[],
    columns: readonly Column[],
    runtime: Runtime,
    depth: number,
  ) {
    const computers = keys.map((key) => vectorComputer(key, runtime.environment));
    this.spill = new PartitionedSpill(
      runtime.resources.spill,
      keys.map(({ type }) => type),
      depth,
    );
    this.append = (chunk) =>
      this.spill.append(
        batchOf(chunk, columns),
        computers.map((compute) => selectedPart(chunk, compute(chunk))),
      );
  }
}

/** Files by key cannot make smaller a table that has only so few of them. */
const FEW_KEYS = 16;

/** The left side in a file, to be read once for each block of the right. */
class ReplayedSide {
  readonly file: SpillFile;
  readonly #columns: readonly Column[];
  readonly #matched: Uint8Array[] = [];
  #isWritten = false;

  constructor(columns: readonly Column[], runtime: Runtime) {
    this.file = runtime.resources.spill.file();
    this.#columns = columns;
  }

  get isInUse(): boolean {
    return this.#isWritten;
  }

  async *replay(source: Chunks): AsyncIterable<ProbeInput> {
    if (!this.#isWritten)
      for await (const chunk of source) await this.file.append(batchOf(chunk, this.#columns));
    this.#isWritten = true;
    let index = 0;
    for (const batch of this.file.batches()) {
      const matched = (this.#matched[index++] ??= new Uint8Array(batch.rowCount));
      yield { chunk: chunkOf(batch, this.#columns), matched };
    }
  }
}

/**
 * If the right side does not fit, both sides go to files by key and are joined file by file. Where
 * that cannot help, the right side is taken a block at a time, and the left read again for each.
 */
async function* join(
  plan: Join,
  left: Chunks,
  right: Chunks,
  runtime: Runtime,
  depth: number,
): Chunks {
  const { leftKeys, rightKeys, leftColumns, rightColumns } = joinProgramOf(plan);
  const { environment, pacer } = runtime;
  const account = openAccount(runtime, 'A join');
  const leftSide = new SpilledSide(leftKeys, leftColumns, runtime, depth);
  const rightSide = new SpilledSide(rightKeys, rightColumns, runtime, depth);
  const replayed = new ReplayedSide(leftColumns, runtime);
  let table: JoinTable | undefined = new JoinTable(plan, environment);
  try {
    for await (const chunk of right) {
      if (table) table.add(chunk);
      else await rightSide.append(chunk);
      if (!table || account.holds(table.bytes)) continue;
      if (replayed.isInUse || table.keyCount <= FEW_KEYS || depth === MAX_SPILL_DEPTH) {
        yield* probe(plan, table, replayed.replay(left), runtime, false);
        table = new JoinTable(plan, environment);
      } else {
        for await (const batch of paced(table.batches, pacer))
          await rightSide.append(chunkOf(batch, rightColumns));
        table = undefined;
      }
      account.release();
    }
    if (!table) {
      for await (const chunk of left) await leftSide.append(chunk);
      yield* joinFiles(plan, leftSide.spill.files, rightSide.spill.files, runtime, depth + 1);
    } else if (replayed.isInUse) {
      yield* probe(plan, table, replayed.replay(left), runtime, true);
    } else if (table.rowCount > 0 || keepsUnmatchedLeft(plan)) {
      yield* probe(plan, table, unprobed(left), runtime, true);
    }
  } finally {
    account.release();
    await Promise.all([leftSide.spill.remove(), rightSide.spill.remove(), replayed.file.remove()]);
  }
}

async function* joinFiles(
  plan: Join,
  leftFiles: readonly SpillFile[],
  rightFiles: readonly SpillFile[],
  runtime: Runtime,
  depth: number,
): Chunks {
  const { leftColumns, rightColumns } = joinProgramOf(plan);
  for (const [index, rightFile] of rightFiles.entries()) {
    const left = chunksOf(paced(leftFiles[index]!.batches(), runtime.pacer), leftColumns);
    const right = chunksOf(paced(rightFile.batches(), runtime.pacer), rightColumns);
    yield* join(plan, left, right, runtime, depth);
  }
}

async function* unprobed(chunks: Chunks): AsyncIterable<ProbeInput> {
  for await (const chunk of chunks) yield { chunk };
}
