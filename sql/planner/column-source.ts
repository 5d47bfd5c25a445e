import { type ColumnId, type DataType, SqlError } from '../../values/index.js';
import type { Column } from './expression.js';
import type { ColumnEstimate, Scan } from './plan.js';

/** Views and WITH queries are expanded at each use, so a short statement can grow enormously. */
const MAX_COLUMNS = 200_000;

type ColumnEstimator = (scan: Scan, column: ColumnId) => ColumnEstimate | undefined;

/** Hands out the column IDs and parameter slots of one statement, and its columns' statistics. */
export class ColumnSource {
  readonly estimate: ColumnEstimator;
  #next: number;
  readonly #limit: number;

  /** The slots below `first` are those of the statement's own parameters. */
  constructor(first = 0, estimate: ColumnEstimator = () => undefined) {
    this.estimate = estimate;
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
