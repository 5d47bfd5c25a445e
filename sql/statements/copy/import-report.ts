import {
  type Batch,
  batchFromRows,
  BIGINT,
  type Field,
  objectFrom,
  objectOf,
  SqlError,
  TEXT,
  type Value,
} from '../../../values/index.js';
import { uriOf } from './bytes/locations.js';
import { Rejections } from './rejections.js';

const SHOWN_PROBLEMS = 3;

export const SUMMARY_COLUMNS: readonly Field[] = [
  {
    name: 'node',
    type: objectOf([
      { name: 'id', type: TEXT },
      { name: 'name', type: TEXT },
    ]),
  },
  { name: 'uri', type: TEXT },
  { name: 'success_count', type: BIGINT },
  { name: 'error_count', type: BIGINT },
  { name: 'errors', type: objectOf([], 'ignored') },
];

/** What became of one file's rows. */
export class FileReport {
  readonly path: string;
  readonly rejections = new Rejections();
  written = 0;
  hasDuplicates = false;
  /** Why the file, or the rest of it, could not be read. Its message names the file. */
  failure: SqlError | undefined;

  constructor(path: string, problem?: string) {
    this.path = path;
    if (problem !== undefined)
      this.failure = new SqlError('fileUnreadable', `${path} (${problem})`);
  }
}

export function summaryOf(
  reports: readonly FileReport[],
  { id, name }: { readonly id: string; readonly name: string },
): Batch {
  const node = objectFrom(Object.entries({ id, name }));
  const rows = reports.map(({ path, written, rejections, failure }): Value[] => {
    const reasons = failure ? [{ message: failure.message, count: 1, lines: [] }] : [];
    const errors = [...reasons, ...rejections.reasons].map(
      ({ message, count, lines }) =>
        [message, objectFrom(Object.entries({ count, line_numbers: lines }))] as const,
    );
    // Nobody knows how many rows the unread part of a file has.
    const counts = failure ? [written || null, null] : [written, rejections.count];
    return [node, uriOf(path), ...counts, objectFrom(errors)];
  });
  return batchFromRows(
    SUMMARY_COLUMNS.map(({ type }) => type),
    rows,
  );
}

/** The statement's error, if not every row was written. */
export function errorOf(reports: readonly FileReport[], stopped = false): SqlError | undefined {
  const problems = reports.flatMap(({ path, rejections, failure }) => [
    ...rejections.reasons.map(({ kind, message, lines }) =>
      SqlError.fromData({ kind, message: `${path}, line ${lines[0]!}: ${message}` }),
    ),
    ...(failure ? [failure] : []),
  ]);
  if (problems.length === 0) return undefined;
  const sum = (count: (report: FileReport) => number): number =>
    reports.reduce((total, report) => total + count(report), 0);
  const [written, rejected] = [sum((r) => r.written), sum((r) => r.rejections.count)];
  const unread = sum(({ failure }) => Number(failure !== undefined));
  const outcome = [
    `COPY wrote ${countOf(written, 'row')}`,
    ...(rejected > 0 ? [`rejected ${countOf(rejected, 'row')}`] : []),
    ...(unread > 0 ? [`could not read ${countOf(unread, 'file')}`] : []),
    ...(stopped ? ['stopped there because of fail_fast'] : []),
  ];
  const shown = problems.slice(0, SHOWN_PROBLEMS).map(({ message }) => message);
  if (rejected + unread > shown.length) shown.push('RETURN SUMMARY lists more');
  const sentence = outcome.join(', ').replace(/, (?!.*,)/, ' and ');
  return new SqlError(problems[0]!.kind, [sentence, ...shown].join('. '));
}

function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
