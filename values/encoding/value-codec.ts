import { emptyObject, isValueArray, type Value, type ValueObject } from '../types/value.js';
import { ByteReader } from './byte-reader.js';
import { ByteWriter } from './byte-writer.js';

// A value is a tag byte and what the tag calls for:
//
//   NULL, FALSE, TRUE    nothing
//   POSITIVE, NEGATIVE   varint magnitude of a safe integer
//   FLOAT                8 bytes
//   BIG_INTEGER          string of decimal digits
//   STRING               varint size | UTF-8
//   ARRAY                varint count | values
//   OBJECT               varint count | (string key | value)...
const NULL = 0;
const FALSE = 1;
const TRUE = 2;
const POSITIVE = 3;
const NEGATIVE = 4;
const FLOAT = 5;
const BIG_INTEGER = 6;
const STRING = 7;
const ARRAY = 8;
const OBJECT = 9;

export function writeValue(writer: ByteWriter, value: Value): void {
  switch (typeof value) {
    case 'boolean':
      return writer.byte(value ? TRUE : FALSE);
    case 'number':
      return writeNumber(writer, value);
    case 'bigint':
      writer.byte(BIG_INTEGER);
      return writer.string(value.toString());
    case 'string':
      writer.byte(STRING);
      return writer.string(value);
    default:
      if (value === null) return writer.byte(NULL);
      if (!isValueArray(value)) return writeObject(writer, value);
      writer.byte(ARRAY);
      writer.varint(value.length);
      for (const element of value) writeValue(writer, element);
  }
}

function writeNumber(writer: ByteWriter, value: number): void {
  if (Number.isSafeInteger(value) && !Object.is(value, -0)) {
    writer.byte(value < 0 ? NEGATIVE : POSITIVE);
    writer.varint(Math.abs(value));
  } else {
    writer.byte(FLOAT);
    writer.float64(value);
  }
}

function writeObject(writer: ByteWriter, object: ValueObject): void {
  const keys = Object.keys(object).filter((key) => object[key] !== undefined);
  writer.byte(OBJECT);
  writer.varint(keys.length);
  for (const key of keys) {
    writer.string(key);
    writeValue(writer, object[key] ?? null);
  }
}

export function readValue(reader: ByteReader): Value {
  const tag = reader.byte();
  switch (tag) {
    case NULL:
      return null;
    case FALSE:
    case TRUE:
      return tag === TRUE;
    case POSITIVE:
      return reader.varint();
    case NEGATIVE:
      return -reader.varint();
    case FLOAT:
      return reader.float64();
    case BIG_INTEGER:
      return BigInt(reader.string());
    case STRING:
      return reader.string();
    case ARRAY: {
      const array: Value[] = [];
      for (let left = reader.varint(); left > 0; left--) array.push(readValue(reader));
      return array;
    }
    case OBJECT: {
      const object = emptyObject();
      for (let left = reader.varint(); left > 0; left--)
        object[reader.string()] = readValue(reader);
      return object;
    }
    default:
      throw new Error(`Unknown value tag ${tag}`);
  }
}

export function encodeValue(value: Value): Uint8Array {
  const writer = new ByteWriter();
  writeValue(writer, value);
  return writer.finish();
}

export function decodeValue(bytes: Uint8Array): Value {
  return readValue(new ByteReader(bytes));
}
