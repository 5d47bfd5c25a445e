import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type CsvDialect, CsvScanner } from './csv-scanner.js';

const dialects = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t'),
  quote: fc.constant('"'),
  escape: fc.constantFrom('"', '\\'),
});
const lineEnds = fc.constantFrom('\n', '\r\n', '\r');
const blanks = fc.constantFrom('', '', ' ', '  ');
const textOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });

function filesIn({ delimiter, escape }: CsvDialect) {
  const bare = textOf('a', '1', ' ', 'é', '\\', '😀', 'x"');
  const quoted = textOf('a', ' ', 'é', ',', ';', '\t', '\n', '\r', `${escape}"`, escape + escape);
  const field = fc
    .tuple(
      blanks,
      fc.oneof(
        bare,
        quoted.map((text) => `"${text}"`),
      ),
      blanks,
    )
    .map((parts) => parts.join(''));
  const line = fc.array(field, { minLength: 2, maxLength: 4 }).map((all) => all.join(delimiter));
  return fc
    .tuple(fc.array(fc.tuple(line, lineEnds), { maxLength: 5 }), fc.option(line, { nil: '' }))
    .map(([lines, last]) => lines.flat().join('') + last);
}

function scan(bytes: Uint8Array, dialect: CsvDialect, firstLine = 1, isComplete = true) {
  const scanner = new CsvScanner({ bytes, firstLine, isComplete }, dialect);
  const records = [];
  while (scanner.next())
    records.push({ line: scanner.line, texts: scanner.texts(), problem: scanner.problem });
  return { records, scanner };
}

test('gives the fields that csv-parse gives', () => {
  const cases = dialects.chain((dialect) => fc.tuple(fc.constant(dialect), filesIn(dialect)));
  const property = fc.property(cases, ([dialect, text]) => {
    const expected: string[][] = parse(text, {
      ...dialect,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
    });
    const { records } = scan(Buffer.from(text), dialect);
    expect(records.map(({ texts }) => texts)).toEqual(expected);
    expect(records.filter(({ problem }) => problem)).toEqual([]);
  });
  fc.assert(property, { numRuns: 500 });
});

test('reads as a number just what is a short integer', () => {
  const digits = fc.string({ unit: fc.constantFrom(...'-0189.x'.split('')), maxLength: 18 });
  const property = fc.property(fc.oneof(digits, fc.maxSafeInteger().map(String)), (text) => {
    const { scanner } = scan(Buffer.from(`${text},1`), { delimiter: ',', quote: '"', escape: '"' });
    expect(scanner.smallInteger(0)).toBe(/^-?\d{1,15}$/.test(text) ? Number(text) + 0 : undefined);
  });
  fc.assert(property, { numRuns: 500 });
});

test('finds the same records and lines in any text, wherever it is cut', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'a é,;\t"\\\r\n'.split('')), maxLength: 30 });
  const property = fc.property(dialects, texts, fc.nat(30), (dialect, text, cut) => {
    const bytes = Buffer.from(text);
    const { records, scanner } = scan(bytes.subarray(0, cut), dialect, 1, false);
    const rest = scan(bytes.subarray(scanner.position), dialect, scanner.nextLine);
    expect([...records, ...rest.records]).toEqual(scan(bytes, dialect).records);
  });
  fc.assert(property, { numRuns: 2000 });
});
