// Learns from a file's first rows how it writes numbers and dates.
import {
  type DataType,
  isInstantType,
  isNumberType,
  isSqlError,
  SqlError,
} from '../../../../values/index.js';
import type { ReadOptions } from '../copy-options.js';
import type { CellColumn, Cells } from '../formats/cells.js';
import { cellReader, type Conventions } from './cell-reader.js';
import { type DateNumbers, numbersShownBy, orderShownBy } from './dates.js';
import { separatorShownBy } from './numbers.js';

/**
 * An option decides, and otherwise the values that can be read in only one way. If that leaves one
 * of the sample in doubt, the file is refused now, while none of its rows is written.
 */
export function conventionsOf(
  sample: Cells,
  hasSemicolons: boolean,
  options: ReadOptions,
): Conventions {
  const columnsOf = (isWanted: (type: DataType) => boolean): CellColumn[] =>
    sample.columns.filter(({ target }) => isWanted(target.type));
  const [numbers, dates] = [columnsOf(isNumberType), columnsOf(isInstantType)];
  const conventions = {
    hasSemicolons,
    decimalSeparator: options.decimalSeparator ?? majority(votes(numbers, separatorShownBy)),
    dateOrder: options.dateOrder ?? majority(votes(dates, orderShownBy)),
    dateNumbers: options.dateNumbers ?? dateNumbersOf(dates),
  };
  for (const column of [...numbers, ...dates]) refuseDoubt(column, sample.lines, conventions);
  return conventions;
}

function votes<Choice>(
  columns: readonly CellColumn[],
  shownBy: (text: string) => Choice | undefined,
): Map<Choice, number> {
  const counts = new Map<Choice, number>();
  for (const cell of columns.flatMap(({ cells }) => cells)) {
    const choice = typeof cell === 'string' ? shownBy(cell.trim()) : undefined;
    if (choice !== undefined) counts.set(choice, (counts.get(choice) ?? 0) + 1);
  }
  return counts;
}

/** A few typing errors do not unsettle a file, but two ways of writing side by side do. */
function majority<Choice>(counts: ReadonlyMap<Choice, number>): Choice | undefined {
  const [first, second] = [...counts].sort((a, b) => b[1] - a[1]);
  return first && first[1] > 10 * (second?.[1] ?? 0) ? first[0] : undefined;
}

/** Numbers are milliseconds, unless all of a column's would then fall on the first day of 1970. */
function dateNumbersOf(dates: readonly CellColumn[]): DateNumbers {
  const looks = dates.flatMap((column) => {
    const [look, other] = votes([column], numbersShownBy).keys();
    return look ? [{ column, look: other ? 'milliseconds' : look }] : [];
  });
  const odd = looks.find(({ look }) => look !== 'milliseconds');
  if (!odd) return 'milliseconds';
  if (looks.every(({ look }) => look === 'yyyymmdd')) return 'yyyymmdd';
  const { target, cells } = odd.column;
  const example = cells.find((cell) => typeof cell === 'string' && numbersShownBy(cell.trim()));
  throw new SqlError(
    'ambiguousValue',
    `The dates in column ${target.label} are numbers such as \`${example as string}\`. Say what ` +
      `they count: date_numbers = '${odd.look}', 'seconds' or 'milliseconds'`,
  );
}

function refuseDoubt(
  { target, cells }: CellColumn,
  lines: readonly number[],
  conventions: Conventions,
): void {
  const read = cellReader(target.type, conventions);
  cells.forEach((cell, row) => {
    try {
      if (typeof cell === 'string') read(cell);
    } catch (error) {
      if (!isSqlError(error, 'ambiguousValue')) return;
      throw new SqlError(
        error.kind,
        `Line ${lines[row]!}, column ${target.label}: ${error.message}`,
      );
    }
  });
}
