import { formatDouble, formatReal } from '../scalars/float.js';
import { formatInterval } from '../time/interval.js';
import type { DataType, Field } from '../types/data-type.js';
import { descend } from '../types/nesting.js';
import { elementTypeOf } from '../types/resolution.js';
import {
  type Interval,
  isValueArray,
  type ObjectReference,
  type Value,
  type ValueArray,
  type ValueObject,
} from '../types/value.js';

export type JsonWriter = (value: Value) => string;

/** Writes values of the type, and NULL, as CrateDB's HTTP interface does. */
export function jsonWriterFor(type: DataType): JsonWriter {
  switch (type.kind) {
    case 'untyped':
      return writeUntyped;
    case 'boolean':
    case 'byte':
    case 'smallint':
    case 'integer':
    case 'bigint':
    case 'numeric':
    case 'timestamp':
    case 'timestamptz':
    case 'date':
      return String;
    case 'real':
      return writeReal;
    case 'double':
      return writeDouble;
    case 'text':
    case 'character':
    case 'json':
    case 'ip':
    case 'uuid':
    case 'timetz':
      return (value) => JSON.stringify(value);
    case 'bit':
      return (value) => (value === null ? 'null' : `"B'${value as string}'"`);
    case 'interval':
      return (value) => (value === null ? 'null' : `"${formatInterval(value as Interval)}"`);
    case 'regclass':
      return (value) => String((value as ObjectReference | null)?.[0] ?? null);
    case 'regproc':
    case 'regtype':
    case 'regnamespace':
      return (value) => JSON.stringify((value as ObjectReference | null)?.[1] ?? null);
    case 'geo_shape':
      return (value) => writeAny(value, writeDouble, 0);
    case 'array':
    case 'geo_point':
    case 'float_vector':
    case 'oidvector': {
      const write = jsonWriterFor(elementTypeOf(type)!);
      return (value) => (value === null ? 'null' : writeArray(value as ValueArray, write));
    }
    case 'record':
      return recordWriter(type.fields);
    case 'object':
      return objectWriter(type.fields);
  }
}

function writeDouble(value: Value): string {
  if (value === null) return 'null';
  return Number.isFinite(value) ? formatDouble(value as number) : `"${value as number}"`;
}

function writeReal(value: Value): string {
  return Number.isFinite(value) ? formatReal(value as number) : writeDouble(value);
}

function writeNumber(value: number): string {
  return Number.isSafeInteger(value) ? `${value}` : writeDouble(value);
}

function writeUntyped(value: Value): string {
  return writeAny(value, writeNumber, 0);
}

function writeAny(value: Value, number: (value: number) => string, depth: number): string {
  if (typeof value === 'number') return number(value);
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  const inside = descend(depth);
  const write: JsonWriter = (inner) => writeAny(inner, number, inside);
  return isValueArray(value) ? writeArray(value, write) : writeObject(value, write);
}

function writeArray(array: ValueArray, write: (value: Value, index: number) => string): string {
  let text = '[';
  for (let index = 0; index < array.length; index++) {
    text += index === 0 ? write(array[0] as Value, 0) : `,${write(array[index] as Value, index)}`;
  }
  return `${text}]`;
}

function writeObject(object: ValueObject, write: (value: Value, key: string) => string): string {
  let text = '';
  for (const key of Object.keys(object)) {
    text += `${text && ','}${JSON.stringify(key)}:${write(object[key] ?? null, key)}`;
  }
  return `{${text}}`;
}

function recordWriter(fields: readonly Field[]): JsonWriter {
  const writers = fields.map(({ type }) => jsonWriterFor(type));
  const write = (value: Value, index: number): string => (writers[index] ?? writeUntyped)(value);
  return (value) => (value === null ? 'null' : writeArray(value as ValueArray, write));
}

function objectWriter(fields: readonly Field[]): JsonWriter {
  const writers = new Map(fields.map(({ name, type }) => [name, jsonWriterFor(type)]));
  const write = (value: Value, key: string): string => (writers.get(key) ?? writeUntyped)(value);
  return (value) => (value === null ? 'null' : writeObject(value as ValueObject, write));
}
