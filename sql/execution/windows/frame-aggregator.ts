import type { Value } from '../../../values/index.js';
import type { Accumulator } from '../../functions/definition.js';

/** A frame that slides is summed up from blocks of this many rows, blocks of blocks, and so on. */
const BLOCK_SIZE = 16;

export interface FrameInput {
  readonly create: () => Accumulator;
  readonly partialCount: number;
  /** Adds one of the partition's rows to a group. */
  readonly feed: (accumulator: Accumulator, group: number, row: number) => void;
}

/** Computes an aggregate over the frames of one partition, which are asked for in row order. */
export class FrameAggregator {
  readonly #input: FrameInput;
  /** For each level, the states of the blocks that were needed so far. */
  readonly #levels: { accumulator: Accumulator; filled: Set<number> }[] = [];
  #current: Accumulator | undefined;
  #start = 0;
  #end = 0;
  #result: Value = null;

  constructor(input: FrameInput) {
    this.#input = input;
  }

  over(start: number, frameEnd: number): Value {
    const end = Math.max(start, frameEnd);
    if (this.#current && start === this.#start && end === this.#end) return this.#result;
    // A frame that only grows, as the default one does, just takes its new rows.
    if (!this.#current || start !== this.#start || end < this.#end) {
      this.#current = this.#input.create();
      this.#current.reserve(1);
      this.#start = this.#end = start;
      if (start > 0) this.#addBlocks(this.#current, start, (this.#end = end));
    }
    for (; this.#end < end; this.#end++) this.#input.feed(this.#current, 0, this.#end);
    return (this.#result = this.#current.result(0));
  }

  /** Covers the rows, in order, with the largest blocks that fit. */
  #addBlocks(target: Accumulator, start: number, end: number): void {
    for (let row = start; row < end;) {
      let level = 0;
      let size = 1;
      for (; row % (size * BLOCK_SIZE) === 0 && row + size * BLOCK_SIZE <= end; level++)
        size *= BLOCK_SIZE;
      this.#addBlock(target, 0, level, row / size);
      row += size;
    }
  }

  /** A block of level 0 is a row. */
  #addBlock(target: Accumulator, group: number, level: number, block: number): void {
    if (level === 0) return this.#input.feed(target, group, block);
    const { accumulator, filled } = (this.#levels[level] ??= {
      accumulator: this.#input.create(),
      filled: new Set(),
    });
    if (!filled.has(block)) {
      filled.add(block);
      accumulator.reserve(block + 1);
      for (let part = 0; part < BLOCK_SIZE; part++)
        this.#addBlock(accumulator, block, level - 1, block * BLOCK_SIZE + part);
    }
    const partial = Array.from({ length: this.#input.partialCount }, (_, column) =>
      accumulator.partial(block, column),
    );
    if (partial[0] !== null) target.merge(group, ...(partial as never[]));
  }
}
