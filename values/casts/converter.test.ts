import { expect, test } from 'vitest';
import {
  arrayOf,
  BIGINT,
  converter,
  jsonWriterFor,
  objectOf,
  parseJson,
  DOUBLE,
  TIMESTAMPTZ,
  UNTYPED,
} from '../index.js';

test('JSON goes in and out exactly', () => {
  const type = objectOf([
    { name: 'n', type: arrayOf(BIGINT) },
    { name: 'd', type: DOUBLE },
    { name: 't', type: TIMESTAMPTZ },
  ]);
  const input = parseJson(
    '{"n":[9223372036854775807,"-7"],"d":"1e10","t":"1970-01-02T00:00:00+01:00"}',
  );
  expect(jsonWriterFor(type)(converter(UNTYPED, type, 'assignment')(input))).toBe(
    '{"n":[9223372036854775807,-7],"d":1.0E10,"t":82800000}',
  );
});
