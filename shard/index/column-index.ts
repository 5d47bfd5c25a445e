import type { Vector } from '../../values/index.js';
import type { Condition } from '../scan-request.js';
import type { RowBits } from './row-bits.js';

/** Collects one part of an index, block by block. */
export interface PartBuilder {
  /** The memory that it holds, and will need to finish. */
  readonly bytes: number;
  /** False if the block has a value that this type of index cannot hold. */
  add(vector: Vector, firstRow: number): boolean;
  finish(): { readonly directory: Uint8Array; readonly leaves: Uint8Array };
}

/** A search whose cost is known, and whose leaves have not been read yet. */
export interface Lookup {
  /** About how many rows it will give. */
  readonly estimatedRows: number;
  /** How many rows, values and terms it will decode. */
  readonly decodedValues: number;
  /** Marks every matching row, and maybe others. */
  run(found: RowBits): void;
}

export interface PartReader {
  /** Undefined if this type of index does not serve the condition. */
  prepare(condition: Condition): Lookup | undefined;
}
