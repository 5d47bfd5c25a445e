import {
  type DataType,
  elementTypeOf,
  INTEGER,
  pgTypeOf,
  TEXT,
  UNTYPED,
  type Value,
  type ValueArray,
} from '../../../values/index.js';
import type { Format } from '../wire/frontend-messages.js';
import type { WireWriter } from '../wire/wire-writer.js';
import { BINARY_SCALARS } from './binary-scalars.js';
import { textFormatterFor } from './text-output.js';

const OID_TYPE = 26;

/** Writes the bytes of a value that is not NULL, without their length. */
export type ValueWriter = (out: WireWriter, value: Value) => void;

export function valueWriterFor(type: DataType, format: Format): ValueWriter {
  const binary = format === 'binary' ? binaryWriterFor(type) : undefined;
  if (binary) return binary;
  const formatValue = textFormatterFor(type);
  return (out, value) => out.text(formatValue(value));
}

/** Undefined if the binary format is the text. */
function binaryWriterFor(type: DataType): ValueWriter | undefined {
  const { name, elementOid } = pgTypeOf(type);
  if (elementOid) return arrayWriter(elementTypeOf(type)!, elementOid, 1);
  if (type.kind === 'oidvector') return arrayWriter(INTEGER, OID_TYPE, 0);
  if (type.kind === 'record') return recordWriter(type.fields.map((field) => field.type));
  return BINARY_SCALARS[name]?.write as ValueWriter | undefined;
}

/**
 * An empty array has no dimensions. Every number is an int32.
 *
 *     dimensions | has NULL | element type | length and first index of each dimension | elements
 */
function arrayWriter(elementType: DataType, elementOid: number, firstIndex: number): ValueWriter {
  const writeElement = valueWriterFor(elementType, 'binary');
  return (out, value) => {
    const elements = value as ValueArray;
    out.int32(elements.length === 0 ? 0 : 1);
    out.int32(elements.includes(null) ? 1 : 0);
    out.int32(elementOid);
    if (elements.length === 0) return;
    out.int32(elements.length);
    out.int32(firstIndex);
    for (const element of elements) out.value(element, writeElement);
  };
}

/** count: int32 | for each field, its type: int32 and its value */
function recordWriter(fieldTypes: readonly DataType[]): ValueWriter {
  const fields = fieldTypes.map((type) => ({
    oid: pgTypeOf(type).oid,
    write: valueWriterFor(type, 'binary'),
  }));
  const untyped = { oid: pgTypeOf(TEXT).oid, write: valueWriterFor(UNTYPED, 'text') };
  return (out, value) => {
    const values = value as ValueArray;
    out.int32(values.length);
    values.forEach((field, index) => {
      const { oid, write } = fields[index] ?? untyped;
      out.int32(oid);
      out.value(field, write);
    });
  };
}
