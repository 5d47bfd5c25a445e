import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  DOUBLE,
  INTEGER,
  TEXT,
  TIMESTAMPTZ,
} from '../../../values/index.js';
import type { ReadOptions } from './copy-options.js';
import { readBytes } from './testing/read-bytes.js';

const COLUMNS = { id: INTEGER, full_name: TEXT, price: DOUBLE, sold: DATE, paid: BOOLEAN };
const CSV =
  'id,full_name,price,sold,paid\n1,Zoë,1234.5,2024-03-04,true\n2,,-0.25,2024-12-25,false\n';
const LINES = [
  '{"id":1,"full_name":"Zoë","price":1234.5,"sold":"2024-03-04","paid":true}',
  '{"id":2,"price":-0.25,"sold":"2024-12-25","paid":false}',
];
const ROWS = [
  [1, 'Zoë', 1234.5, Date.UTC(2024, 2, 4), true],
  [2, null, -0.25, Date.UTC(2024, 11, 25), false],
];
const BODY = CSV.slice(CSV.indexOf('\n') + 1);
const withDates = (first: string, second: string) =>
  CSV.replace('2024-03-04', first).replace('2024-12-25', second);

type Case = [what: string, name: string, content: string | Uint8Array, Partial<ReadOptions>?];

describe('the same rows come from', () => {
  const cases: Case[] = [
    ['a clean file', 'a.csv', CSV],
    ['a byte-order mark', 'a.CSV', `\ufeff${CSV}`],
    ['UTF-16 with tabs', 'a.txt', iconv.encode(`\ufeff${CSV.replaceAll(',', '\t')}`, 'utf-16le')],
    ['big-endian UTF-16 without a mark', 'a.csv', iconv.encode(CSV, 'utf-16be')],
    ['a code page', 'a.csv', iconv.encode(CSV, 'cp850'), { encoding: 'cp850' }],
    ['gzip', 'a.csv.gz', gzipSync(CSV)],
    [
      'gzip in two members',
      'a',
      Buffer.concat([gzipSync(CSV.slice(0, 9)), gzipSync(CSV.slice(9))]),
    ],
    ['CRLF', 'a.csv', CSV.replaceAll('\n', '\r\n')],
    ['CR, and none at the end', 'a.csv', CSV.trim().replaceAll('\n', '\r')],
    ['empty rows', 'a.csv', `\n${CSV.replace('\n2', '\n  \n,,,,\n2')}\n\n`],
    ['spaces around fields', 'a.csv', CSV.replaceAll(',', ' , ')],
    [
      'quotes around everything',
      'a.csv',
      CSV.replace(/.+/g, (line) => `"${line.replaceAll(',', '","')}"`),
    ],
    ['an empty last column', 'a.csv', CSV.replaceAll('\n', ',\n')],
    ['another header style', 'a.csv', ` ID ,Full Name,"Price",SOLD,Paid\n${BODY}`],
    ['a title', 'a.csv', `Sales, by price\nExported today\n\n${CSV}`],
    ["Excel's separator line", 'a.csv', `sep=|\n${CSV.replaceAll(',', '|')}`],
    ['row numbers without a name', 'a.csv', `,${CSV.replace(/\n(?=\d)/g, '\n7,')}`],
    ['no header', 'a.csv', `x\ny\n${BODY.replaceAll(',', ';')}`, { header: false, skip: 2 }],
    ['a given delimiter', 'a.csv', CSV.replaceAll(',', ':'), { delimiter: ':' }],
    ['a mark for NULL', 'a.csv', CSV.replace(',,', ',none,'), { nullText: 'none' }],
    [
      'a German spreadsheet',
      'a.csv',
      'id;full_name;price;sold;paid\n1;Zoë;1.234,5;04.03.2024;WAHR\n2;;-0,25;25.12.2024;FALSCH',
    ],
    ['an accountant', 'a.csv', CSV.replace('1234.5', '"1,234.50"').replace('-0.25', '(0.25)')],
    [
      'whole numbers with a point',
      'a.csv',
      CSV.replace('\n1,', '\n1.0,').replace('\n2,', '\n2E0,'),
    ],
    ['the month first', 'a.csv', withDates('3/4/24', '12/25/24')],
    ['the day first', 'a.csv', withDates('04/03/2024', '25/12/2024')],
    ['names of months', 'a.csv', withDates('4-Mar-24', '"Wednesday, December 25th, 2024"')],
    ['dates without separators', 'a.csv', withDates('20240304', '20241225')],
    ["a spreadsheet's days", 'a.csv', withDates('45355', '45651'), { dateNumbers: 'spreadsheet' }],
    ['JSON Lines', 'a.jsonl', `${LINES.join('\r\n \r\n')}\r\n`],
    ['a JSON array', 'a.json', `[${LINES.join()}]`],
    ['an indented array', 'a.json', JSON.stringify(JSON.parse(`[${LINES.join()}]`), null, 2)],
    [
      'indented objects',
      'a',
      LINES.map((line) => JSON.stringify(JSON.parse(line), null, 2)).join(''),
    ],
    ['an array on each line', 'a.json', ROWS.map((row) => JSON.stringify(row)).join('\n')],
  ];
  test.each(cases)('%s', async (_what, name, content, options = {}) => {
    for (const bulkSize of [1, 100]) {
      const read = await readBytes(name, content, COLUMNS, { ...options, bulkSize });
      expect(read).toMatchObject({ rows: ROWS, rejected: [] });
    }
  });
});

describe('a file is refused, with the way out, for', () => {
  test.each([
    ['a code page', iconv.encode(CSV, 'cp1252'), /^Line 2 is not valid UTF-8.*encoding = /],
    ['dates in doubt', withDates('03/04/2020', '2020-01-01'), /^Line 2, column sold.*date_order/],
    ['numbers in doubt', 'id;price\n1;1.234', /^Line 2, column price.*decimal_separator/],
    ['dates that are numbers', withDates('45355', '45651'), /date_numbers = 'spreadsheet'/],
    ['no header', BODY, /^Line 1 names none of the columns.*header = false/],
    ['a name among the data', '7\n8\nid\n9', /^Line 1 names none of the columns/],
    ['an unknown column', CSV.replace('price', 'prize'), /prize unknown. Is it price\?/],
    ['a repeated column', 'id,ID\n1,2', /names the column id more than once/],
    ['an endless header', `"id\n${'1\n'.repeat(2 ** 18)}`, /No header ends near its start/],
    ['damaged gzip', gzipSync(CSV).subarray(0, -9), /gzip data is damaged/],
    ['a workbook', 'PK\x03\x04....', /save the sheet as CSV/],
    ['an array that is cut off', `[\n${LINES[0]},\n`, /ends before its JSON array does/],
    ['an endless row', `id\n"${'x'.repeat(2 ** 24)}`, /line 2 is longer than 16 MB/],
  ])('%s', async (_what, content, message) => {
    await expect(readBytes('a', content, COLUMNS)).rejects.toThrow(message);
  });
});

test('a bad line of CSV is named, and its neighbours are read', async () => {
  const lines = [
    'id,text',
    '1,"two',
    'lines"',
    'x,a',
    '1.5,b',
    '2',
    '3,c,d',
    '4,"e"f',
    '5,g',
    '6,"h',
  ];
  const { rows, rejected } = await readBytes('a.csv', lines.join('\r\n'), {
    id: INTEGER,
    text: TEXT,
  });
  expect(rows).toEqual([
    [1, 'two\r\nlines'],
    [5, 'g'],
  ]);
  expect(rejected).toEqual([
    '4: Cannot cast value `x` to type `integer`, in column id',
    '5: Cannot cast value `1.5` to type `integer`: it is not a whole number, in column id',
    '6: Expected 2 fields, but found 1: `2`',
    '7: Expected 2 fields, but found 3: `3 | c | d`',
    expect.stringMatching(/^8: Text follows a closing quote/),
    expect.stringMatching(/^10: A quote is never closed/),
  ]);
});

test('a bad element of JSON is named, and its neighbours are read', async () => {
  const text = '[\n{"id":9007199254740993},\n{"id":},\n7,\n{"id":2,\n"other":1},\n{"id":3}\n]';
  const { rows, rejected } = await readBytes('a.json', text, { id: BIGINT });
  expect(rows).toEqual([[9007199254740993n], [3]]);
  expect(rejected).toEqual([
    expect.stringMatching(/^3: Invalid JSON/),
    expect.stringMatching(/^4: Expected an object/),
    expect.stringMatching(/^5: Column other unknown/),
  ]);
});

test('a stray byte costs only its line', async () => {
  const bytes = Buffer.concat([Buffer.from('t\nżółć\n'), Buffer.of(0xe9), Buffer.from('\nb')]);
  const { rows, rejected } = await readBytes('a.csv', bytes, { t: TEXT });
  expect(rows).toEqual([['żółć'], ['b']]);
  expect(rejected).toEqual([expect.stringMatching(/^3: .*encoding = /)]);
});

test('an empty field is NULL unless it has quotes, or an option says otherwise', async () => {
  const read = async (emptyAsNull?: boolean) =>
    (await readBytes('a.csv', 'a,b,c\n,"",""', { a: TEXT, b: TEXT, c: DOUBLE }, { emptyAsNull }))
      .rows;
  expect(await read()).toEqual([[null, '', null]]);
  expect(await read(true)).toEqual([[null, null, null]]);
  expect(await read(false)).toEqual([['', '', null]]);
});

test.each([
  ['3/14/2024 12:05 AM', '2024-03-14T00:05:00Z'],
  ['2024-03-14 1:05:06 p.m.', '2024-03-14T13:05:06Z'],
  ['2024/03/14 13:05', '2024-03-14T13:05:00Z'],
  ['Thu, 14 Mar 2024 13:05:06 +0100', '2024-03-14T12:05:06Z'],
  ['1710421506000', '2024-03-14T13:05:06Z'],
])('the time %s', async (text, instant) => {
  const { rows } = await readBytes('a.csv', `at\n"${text}"`, { at: TIMESTAMPTZ });
  expect(rows).toEqual([[Date.parse(instant)]]);
});

test('a file of many chunks keeps its rows, characters and line numbers', async () => {
  const rows = Array.from({ length: 30_000 }, (_, id) => [
    id,
    `😀 "${id}"\r\n${'é'.repeat(id % 40)}`,
  ]);
  const lines = rows.map(([id, text]) => `${id},"${String(text).replaceAll('"', '""')}"\r\n`);
  const bytes = iconv.encode(`id,text\r\n${lines.join('')}bad,end`, 'utf-16be', { addBOM: true });
  const read = await readBytes('a.csv', bytes, { id: INTEGER, text: TEXT });
  expect(JSON.stringify(read.rows) === JSON.stringify(rows)).toBe(true);
  expect(read.rejected).toEqual([expect.stringMatching(/^60002: Cannot cast value `bad`/)]);
});
