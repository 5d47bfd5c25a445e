import { describeValue, isIntegerType, SqlError } from '../../../../values/index.js';
import { type CellColumn, type Cells, encodingCheck, type Reject } from './cells.js';
import type { CsvLayout } from './csv-layout.js';
import { CsvScanner } from './csv-scanner.js';
import type { Passage } from './scanner.js';

/** Without quotes it is NULL, as PostgreSQL and MySQL write it. */
export const NULL_MARK = '\\N';

export function csvCells(passage: Passage, layout: CsvLayout, reject: Reject): Cells {
  const { fields, nullText, emptyAsNull } = layout;
  const scanner = new CsvScanner(passage, layout.dialect);
  const checkEncoding = encodingCheck(passage.bytes, scanner);
  const lines: number[] = [];
  const columns: CellColumn[] = [];
  const positions: number[] = [];
  fields.forEach((target, position) => {
    if (target) positions[columns.push({ target, cells: [] }) - 1] = position;
  });
  // The text for NULL may be a number, such as -1.
  const takesIntegers = columns.map(
    ({ target }) => isIntegerType(target.type) && !/\d/.test(nullText ?? ''),
  );
  const cellAt = (field: number): string | null => {
    const text = scanner.text(field);
    if (text === '') return (emptyAsNull ?? !scanner.isQuoted(field)) ? null : text;
    return (text === NULL_MARK || text === nullText) && !scanner.isQuoted(field) ? null : text;
  };
  while (scanner.next()) {
    if (scanner.isBlankFrom(0)) continue;
    try {
      checkEncoding();
      checkShape(scanner, layout);
    } catch (error) {
      reject(scanner.line, error);
      continue;
    }
    lines.push(scanner.line);
    for (let index = 0; index < columns.length; index++) {
      const field = positions[index]!;
      const integer = takesIntegers[index] ? scanner.smallInteger(field) : undefined;
      columns[index]!.cells.push(integer ?? cellAt(field));
    }
  }
  return { lines, columns };
}

function checkShape(scanner: CsvScanner, { fields, nameless }: CsvLayout): void {
  const { problem, fieldCount } = scanner;
  if (problem) throw new SqlError('badFile', quoteProblem(scanner));
  if (fieldCount < fields.length || !isEmptyFrom(scanner, fields.length)) {
    const start = describeValue(scanner.texts().join(' | '));
    throw new SqlError(
      'badFile',
      `Expected ${fields.length} fields, but found ${fieldCount}: \`${start}\``,
    );
  }
  for (const field of nameless) {
    if (scanner.text(field) === '') continue;
    const value = describeValue(scanner.text(field));
    throw new SqlError('badFile', `Field ${field + 1} has no name, but the value \`${value}\``);
  }
}

function isEmptyFrom(scanner: CsvScanner, first: number): boolean {
  for (let field = first; field < scanner.fieldCount; field++)
    if (scanner.text(field) !== '') return false;
  return true;
}

function quoteProblem({ problem, line, nextLine }: CsvScanner): string {
  if (problem === 'unclosed') return 'A quote is never closed, so it takes in the rest of the file';
  const extent = nextLine - line > 1 ? `, in a row that runs to line ${nextLine - 1}` : '';
  return (
    `Text follows a closing quote${extent}. ` +
    `Within quotes a quote is written "", or \\" with the option escape = '\\'`
  );
}
