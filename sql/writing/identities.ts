import { LRUCache } from 'lru-cache';
import { type Metadata, sequencePrefix, type Table } from '../../cluster/index.js';
import { SqlError, UNTYPED, type Value } from '../../values/index.js';
import { schemaOf } from '../catalog/table-schema.js';
import { KeyQueue } from './key-queue.js';
import { givenValuesOf, type InputRows, type RowFailures } from './rows.js';

/** A node reserves an eighth of what it has used, so a restart wastes little of a small type. */
const MIN_BLOCK = 32;
const MAX_BLOCK = 65_536;
const USED_PER_BLOCK = 8;

/** Forgetting a block only leaves a gap. */
const MAX_SEQUENCES = 10_000;

interface Block {
  next: number;
  end: number;
  used: number;
}

/** Hands out the numbers of identity columns, from blocks that no other node or boot gets. */
export class IdentitySource {
  readonly #metadata: Pick<Metadata, 'reserve'>;
  readonly #blocks = new LRUCache<string, Block>({ max: MAX_SEQUENCES });
  readonly #queue = new KeyQueue();

  constructor(metadata: Pick<Metadata, 'reserve'>) {
    this.#metadata = metadata;
  }

  /** New rows, with a number wherever they leave out an identity column. */
  async fill(
    table: Table,
    rows: InputRows,
    failures: RowFailures,
    signal: AbortSignal,
  ): Promise<InputRows> {
    let { inputs } = rows;
    for (const { id, path, label, record } of schemaOf(table.definition).columns) {
      if (record.identity === 'never') continue;
      const input = inputs.find((each) => each.path[0] === record.name);
      const given = input
        ? givenValuesOf(input.values)
        : Array.from<undefined>({ length: rows.rowCount });
      if (record.identity === 'always') refuseGiven(label, given, failures);
      const count = given.filter((value) => value === undefined).length;
      if (count === 0) continue;
      const numbers = await this.#take(`${sequencePrefix(table.id)}${id}`, count, signal);
      let taken = 0;
      const values = given.map((value) => (value === undefined ? numbers[taken++] : value));
      inputs = [...inputs.filter((each) => each !== input), { path, type: UNTYPED, values }];
    }
    return { ...rows, inputs };
  }

  #take(sequence: string, count: number, signal: AbortSignal): Promise<number[]> {
    return this.#queue.run(sequence, async () => {
      const block = this.#blocks.get(sequence) ?? { next: 0, end: 0, used: 0 };
      this.#blocks.set(sequence, block);
      const numbers: number[] = [];
      while (numbers.length < count) {
        if (block.next === block.end) {
          const spare = Math.min(
            Math.max(Math.floor(block.used / USED_PER_BLOCK), MIN_BLOCK),
            MAX_BLOCK,
          );
          const size = Math.max(count - numbers.length, spare);
          block.next = await this.#metadata.reserve(sequence, size, signal);
          block.end = block.next + size;
        }
        numbers.push(block.next++);
      }
      block.used += count;
      return numbers;
    });
  }
}

export function generatedAlways(label: string): SqlError {
  return new SqlError(
    'generatedAlways',
    `Column ${label} is GENERATED ALWAYS AS IDENTITY, so it takes no value`,
  );
}

function refuseGiven(
  label: string,
  given: readonly (Value | undefined)[],
  failures: RowFailures,
): void {
  let error: SqlError | undefined;
  given.forEach((value, row) => {
    if (value !== undefined) failures.record(row, (error ??= generatedAlways(label)));
  });
}
