import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  batchFromRows,
  buildVector,
  ByteReader,
  ByteWriter,
  decodeBatch,
  decodeValue,
  dictionaryVector,
  encodeBatch,
  encodeColumns,
  EncodedBatch,
  encodeValue,
  INTEGER,
  objectFrom,
  rowsOf,
  TEXT,
  valuesOf,
} from '../index.js';
import { columnsOfType, types, untypedValues } from '../testing/arbitraries.js';

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

/** The bytes at an odd address, as inside a message. */
const misaligned = (bytes: Uint8Array) => Uint8Array.of(0, ...bytes).subarray(1);

describe('bytes', () => {
  test('what is written is read back while the buffer grows', () => {
    const record = fc.tuple(
      fc.maxSafeNat(),
      fc.string({ unit: 'binary' }),
      fc.double(),
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    );
    const property = fc.property(fc.array(record), (records) => {
      const writer = new ByteWriter(0);
      for (const [count, text, float, integer] of records) {
        writer.varint(count);
        writer.string(text);
        writer.float64(float);
        writer.int64(integer);
      }
      const reader = new ByteReader(misaligned(writer.finish()));
      const read = records.map(() => [
        reader.varint(),
        reader.string(),
        reader.float64(),
        reader.int64(),
      ]);
      expect(read).toEqual(records);
      expect(reader.remaining).toBe(0);
    });
    fc.assert(property);
  });
});

describe('values', () => {
  test('survive, and are refused when cut short', () => {
    const property = fc.property(untypedValues, fc.nat(), (value, cut) => {
      const bytes = encodeValue(value);
      expect(decodeValue(misaligned(bytes))).toEqual(value);
      expect(() => decodeValue(bytes.subarray(0, cut % bytes.length))).toThrow('The data ends');
    });
    fc.assert(property, { numRuns: 1000 });
  });

  test('objects come back without a prototype', () => {
    const object = decodeValue(encodeValue(objectFrom([['__proto__', [1]]])));
    expect(Object.getPrototypeOf(object)).toBe(null);
    expect(Object.entries(object!)).toEqual([['__proto__', [1]]]);
  });

  test('keep their format', () => {
    const value = [null, false, true, 300, -1, 0.5, 2n ** 53n, 'é', { a: [] }];
    const digits = hex(Buffer.from('9007199254740992'));
    expect(hex(encodeValue(value))).toBe(
      `080900010203ac02040105000000000000e03f0610${digits}0702c3a9090101610800`,
    );
    expect(() => decodeValue(Uint8Array.of(99))).toThrow('Unknown value tag 99');
  });
});

describe('batches', () => {
  const batches = fc
    .tuple(fc.nat(8), fc.array(types, { maxLength: 3 }))
    .chain(([rowCount, list]) =>
      fc.tuple(
        fc.constant(rowCount),
        fc.tuple(...list.map((type) => columnsOfType(type, rowCount))),
      ),
    );

  test('survive in every layout, and are refused when cut short', () => {
    const property = fc.property(batches, fc.nat(), ([rowCount, columns], cut) => {
      const bytes = encodeBatch({ rowCount, vectors: columns.map(({ vector }) => vector) });
      const batch = decodeBatch(misaligned(bytes));
      expect(batch.rowCount).toBe(rowCount);
      expect(batch.vectors.map((vector) => valuesOf(vector))).toEqual(
        columns.map(({ values }) => values),
      );
      expect(() => decodeBatch(bytes.subarray(0, cut % bytes.length))).toThrow('The data ends');
    });
    fc.assert(property, { numRuns: 500 });
  });

  test.each([1, 2, 256, 257, 65_536, 65_537])('a dictionary of %i entries survives', (count) => {
    const values = Array.from({ length: count + 1 }, (_, row) => `${row % count}`);
    const batch = decodeBatch(
      encodeBatch({ rowCount: count + 1, vectors: [dictionaryVector(values)] }),
    );
    expect(JSON.stringify(valuesOf(batch.vectors[0]!))).toBe(JSON.stringify(values));
  });

  test('columns are found by ID', () => {
    const columns = new Map([
      [700, buildVector(TEXT, ['a'])],
      [3, buildVector(INTEGER, [5])],
    ]);
    const batch = new EncodedBatch(encodeColumns(1, columns));
    expect(batch.columnIds).toEqual([700, 3]);
    expect(valuesOf(batch.column(3)!)).toEqual([5]);
    expect(batch.column(4)).toBeUndefined();
  });

  test('keep their format, which starts with a version', () => {
    const rows = [
      [1, 'é'],
      [null, null],
    ];
    const bytes = [
      '010202',
      '000c000000',
      '01010001',
      '0100000000000000',
      '010a000000',
      '0402000200',
      '02c3a9',
      '0001',
    ].join('');
    expect(hex(encodeBatch(batchFromRows([INTEGER, TEXT], rows)))).toBe(bytes);
    expect(rowsOf(decodeBatch(Buffer.from(bytes, 'hex')))).toEqual(rows);
    expect(() => decodeBatch(Uint8Array.of(2, 0, 0))).toThrow('Unknown column batch version 2');
  });
});
