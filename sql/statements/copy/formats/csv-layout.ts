// Works out from the start of a CSV file what separates its fields, and what they are.
import { describeValue, SqlError } from '../../../../values/index.js';
import type { ReadOptions } from '../copy-options.js';
import { type CsvDialect, CsvScanner } from './csv-scanner.js';
import type { Passage } from './scanner.js';
import { repeatedTarget, type Target, TargetNames, type Targets } from './targets.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** A header is looked for among this many records. */
const EXAMINED_RECORDS = 30;
const MAX_FIELDS = 20_000;

export interface CsvLayout {
  readonly format: 'csv';
  readonly dialect: CsvDialect;
  /** Undefined for a field that is left out. */
  readonly fields: readonly (Target | undefined)[];
  /** The fields that the header gives no name, and that must therefore be empty. */
  readonly nameless: readonly number[];
  readonly nullText: string | undefined;
  /** If undefined, an empty field is NULL unless it has quotes. */
  readonly emptyAsNull: boolean | undefined;
}

/** A layout, and where the rows begin. */
export interface Opening<Layout> {
  readonly layout: Layout;
  readonly offset: number;
  readonly line: number;
  /** What the user should hear of, since it was left out. */
  readonly notices: readonly string[];
}

interface SampledRecord {
  readonly texts: readonly string[];
  /** How many fields are not empty. */
  readonly width: number;
  readonly isAllQuoted: boolean;
  readonly line: number;
  readonly end: number;
  readonly nextLine: number;
}

interface Reading {
  readonly dialect: CsvDialect;
  readonly records: readonly SampledRecord[];
}

export function openCsv(
  head: Passage,
  prefersTabs: boolean,
  targets: Targets,
  options: ReadOptions,
): Opening<CsvLayout> {
  const { delimiter, quote, escape = quote, nullText, emptyAsNull } = options;
  const usual = prefersTabs ? ['\t', ...DELIMITERS] : DELIMITERS;
  const readings = (delimiter === undefined ? usual : [delimiter]).map((each) =>
    sample(head, { delimiter: each, quote, escape }),
  );
  const common = { format: 'csv' as const, nullText, emptyAsNull };
  const isEmpty = readings.every(({ records }) => records.length === 0);
  if (isEmpty && options.header && !head.isComplete)
    throw new SqlError('badFile', 'No header ends near its start. Is a quote left open?');
  if (isEmpty || !options.header) {
    const fields = targets.positional;
    const { dialect } = best(
      readings,
      ({ records }) => records.filter(({ texts }) => texts.length === fields.length).length,
    );
    const layout = { ...common, dialect, fields, nameless: [] };
    return { layout, offset: 0, line: head.firstLine, notices: [] };
  }
  const names = new TargetNames(targets, 'loose');
  const { dialect, records, header, hasTitle } = findHeader(readings, names, targets);
  const { hasRowLabels, ...fields } = fieldsOf(header, names, targets);
  const notices = [
    ...(hasTitle ? [`The header is line ${header.line}, and the lines above it were skipped`] : []),
    ...(hasRowLabels ? ['The first column has no name, and was skipped'] : []),
  ];
  const layout = { ...common, dialect, ...fields };
  if (quotesEverything(records, header)) layout.emptyAsNull ??= true;
  return { layout, offset: header.end, line: header.nextLine, notices };
}

function sample(head: Passage, dialect: CsvDialect): Reading {
  const scanner = new CsvScanner(head, dialect);
  const records: SampledRecord[] = [];
  while (records.length < EXAMINED_RECORDS && scanner.next()) {
    if (scanner.fieldCount > MAX_FIELDS) continue;
    const texts = scanner.texts().map((text) => text.trim());
    const width = texts.filter((text) => text !== '').length;
    const { line, position: end, nextLine } = scanner;
    const isAllQuoted = texts.every((_, field) => scanner.isQuoted(field));
    if (width > 0) records.push({ texts, width, isAllQuoted, line, end, nextLine });
  }
  return { dialect, records };
}

/** A program that quotes even plain names and numbers has only `""` for a missing value. */
function quotesEverything(records: readonly SampledRecord[], header: SampledRecord): boolean {
  return (
    header.texts.some((text) => /^\w+$/.test(text)) &&
    records.slice(records.indexOf(header)).every(({ isAllQuoted }) => isAllQuoted)
  );
}

/** The first of those with the highest score. */
function best<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item {
  const scores = items.map(scoreOf);
  return items[scores.indexOf(Math.max(...scores))]!;
}

/**
 * The record that names the most columns. One below the first must look unlike a row of data: it
 * is wider than all above it, or is mostly names.
 */
function findHeader(readings: readonly Reading[], names: TargetNames, targets: Targets) {
  const candidates = readings.flatMap(({ dialect, records }) =>
    records.flatMap((header, index) => {
      const score = new Set(header.texts.flatMap((text) => names.find(text) ?? [])).size;
      const isWidest = records.slice(0, index).every(({ width }) => width < header.width);
      const isMostlyNames = score > 1 && score * 2 > header.width;
      return isWidest || isMostlyNames
        ? [{ dialect, records, header, hasTitle: index > 0, score }]
        : [];
    }),
  );
  const found = best(candidates, ({ score }) => score);
  if (found.score > 0) return found;
  if (targets.others === 'add')
    return best(candidates, ({ header, hasTitle }) => (hasTitle ? 0 : header.width));
  const { line, texts } = found.header;
  throw new SqlError(
    'badFile',
    `Line ${line} names none of the columns: \`${describeValue(texts.join(found.dialect.delimiter))}\`. ` +
      'To take the fields in order, say header = false, with skip = 1 if that line is a header. ' +
      "If they are separated in an unusual way, say how, as in delimiter = ':'",
  );
}

function fieldsOf({ texts, line }: SampledRecord, names: TargetNames, targets: Targets) {
  const named = texts.slice(0, texts.findLastIndex((text) => text !== '') + 1);
  const refuse = (problem: string): SqlError =>
    new SqlError('badFile', `The header in line ${line} ${problem}`);
  const fields = named.map((name) => (name === '' ? undefined : names.resolve(name)));
  const repeated = repeatedTarget(fields);
  if (repeated) throw refuse(`names the column ${repeated.label} more than once`);
  if (targets.others === 'ignore') {
    const missing = targets.named.find((target) => !fields.includes(target));
    if (missing) throw refuse(`does not name the column ${missing.label}`);
    return { fields, nameless: [], hasRowLabels: false };
  }
  // R and pandas write their row numbers into a first column without a name.
  const nameless = named.flatMap((name, field) => (name === '' && field > 0 ? [field] : []));
  return { fields, nameless, hasRowLabels: named[0] === '' };
}
