import { type DataType, SqlError } from '../../values/index.js';
import type { Column } from './expression.js';

/** Views and WITH queries are expanded at each use, so a short statement can grow enormously. */
const MAX_COLUMNS = 200_000;

/** Hands out the column IDs and parameter slots of one statement. */
export class ColumnSource {
  #next: number;
  readonly #limit: number;

  /** The slots below `first` are those of the statement's own parameters. */
  constructor(first = 0) {
    this.#next = first;
    this.#limit = first + MAX_COLUMNS;
  }

  slot(): number {
    if (this.#next === this.#limit) {
      throw new SqlError(
        'limitExceeded',
        `The statement is too complex: with its views and WITH queries expanded, it has more than ${MAX_COLUMNS} columns`,
      );
    }
    return this.#next++;
  }

  column(name: string, type: DataType): Column {
    return { kind: 'column', type, id: this.slot(), name };
  }
}
