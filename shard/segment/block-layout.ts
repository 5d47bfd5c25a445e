import { firstIndex } from './binary-search.js';

/** Which rows of a segment lie in which block. */
export class BlockLayout {
  readonly blockCount: number;
  readonly rowCount: number;
  readonly #starts: Uint32Array;

  constructor(blockRowCounts: readonly number[]) {
    const starts = new Uint32Array(blockRowCounts.length + 1);
    blockRowCounts.forEach((rows, block) => (starts[block + 1] = starts[block]! + rows));
    this.#starts = starts;
    this.blockCount = blockRowCounts.length;
    this.rowCount = starts[this.blockCount]!;
  }

  start(block: number): number {
    return this.#starts[block]!;
  }

  rowsIn(block: number): number {
    return this.#starts[block + 1]! - this.#starts[block]!;
  }

  blockOf(row: number): number {
    const starts = this.#starts;
    // Nearly always, blocks are as long as the first.
    const guess = Math.floor(row / starts[1]!);
    if (guess < this.blockCount && starts[guess]! <= row && row < starts[guess + 1]!) return guess;
    return firstIndex(this.blockCount, (block) => starts[block + 1]! > row);
  }
}
