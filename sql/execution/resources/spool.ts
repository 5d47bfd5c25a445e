import { type Batch, batchBytes } from '../../../values/index.js';
import type { SpillFile, SpillSpace } from './spill-space.js';

const MEMORY_BYTES = 16 * 2 ** 20;

/** Keeps batches for later: the first in memory, and the rest on disk. */
export class Spool {
  readonly #inMemory: Batch[] = [];
  readonly #file: SpillFile;
  #bytes = 0;

  constructor(space: SpillSpace) {
    this.#file = space.file();
  }

  async append(batch: Batch): Promise<void> {
    this.#bytes += batchBytes(batch);
    if (this.#bytes <= MEMORY_BYTES) this.#inMemory.push(batch);
    else await this.#file.append(batch);
  }

  *batches(): Generator<Batch, undefined> {
    yield* this.#inMemory;
    yield* this.#file.batches();
  }

  batchAt(index: number): Batch {
    if (index < this.#inMemory.length) return this.#inMemory[index]!;
    const [batch] = this.#file.batches(index - this.#inMemory.length);
    return batch!;
  }

  remove(): Promise<void> {
    return this.#file.remove();
  }
}

/** The same batches, but none before the source has ended. */
export async function* afterCompletion(
  source: AsyncIterable<Batch>,
  space: SpillSpace,
): AsyncGenerator<Batch, void> {
  const spool = new Spool(space);
  try {
    for await (const batch of source) await spool.append(batch);
    yield* spool.batches();
  } finally {
    await spool.remove();
  }
}
