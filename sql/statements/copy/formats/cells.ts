import { isUtf8 } from 'node:buffer';
import { SqlError, type Value } from '../../../../values/index.js';
import { ENCODING_ADVICE } from '../bytes/decode-text.js';
import type { Scanner } from './scanner.js';
import type { Target } from './targets.js';

export interface CellColumn {
  readonly target: Target;
  /** Undefined, or past the end, where a row leaves the column out. */
  readonly cells: (Value | undefined)[];
}

/** What every format makes of its records: values as the file has them, column by column. */
export interface Cells {
  /** Where each row starts in its file. */
  readonly lines: number[];
  readonly columns: CellColumn[];
}

/** Told of each record that cannot be a row. */
export type Reject = (line: number, thrown: unknown) => void;

/** A check of the scanner's present record, which costs nothing if all of the bytes are valid. */
export function encodingCheck(bytes: Uint8Array, scanner: Scanner): () => void {
  const isValid = isUtf8(bytes);
  return () => {
    if (isValid || isUtf8(bytes.subarray(scanner.start, scanner.position))) return;
    throw new SqlError('invalidEncoding', `It has bytes that are not text. ${ENCODING_ADVICE}`);
  };
}
