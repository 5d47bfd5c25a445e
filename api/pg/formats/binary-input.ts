import { descend, pgTypeByOid, SqlError, type Value } from '../../../values/index.js';
import { decodeUtf8 } from '../../flow/utf8.js';
import { WireReader } from '../wire/wire-reader.js';
import { BINARY_SCALARS } from './binary-scalars.js';

/** PostgreSQL's limit. */
const MAX_DIMENSIONS = 6;

/** Reads a value in the binary format of a type. A converter has yet to check the result. */
export function readBinary(oid: number, bytes: Buffer, depth = 0): Value {
  const type = pgTypeByOid(oid);
  if (!type) throw new SqlError('unknownType', `Values of type OID ${oid} are not supported`);
  if (type.elementOid || type.name === 'oidvector') {
    return Array.from(binaryElements(oid, bytes, depth));
  }
  const scalar = BINARY_SCALARS[type.name];
  if (!scalar && type.name !== 'record') return decodeUtf8(bytes);
  const input = readerFor(oid, bytes);
  const value = scalar ? scalar.read(input) : readRecord(input, descend(depth));
  input.end();
  return value;
}

/** The elements of an array. Those of an array with further dimensions are arrays. */
export function* binaryElements(oid: number, bytes: Buffer, depth = 0): Generator<Value> {
  const input = readerFor(oid, bytes);
  const dimensionCount = input.uint32();
  if (dimensionCount > MAX_DIMENSIONS) throw input.malformed('it has too many dimensions');
  input.int32(); // Whether it has a NULL, which the elements show too.
  const elementOid = input.uint32();
  const lengths = Array.from({ length: dimensionCount }, () => {
    const length = input.uint32();
    input.int32(); // The first index. Here it is always 1.
    return length;
  });
  const inside = descend(depth);
  const read = (dimension: number): Value => {
    if (dimension === dimensionCount) return readInner(input, elementOid, inside);
    const elements: Value[] = [];
    while (elements.length < lengths[dimension]!) elements.push(read(dimension + 1));
    return elements;
  };
  const count = lengths.includes(0) ? 0 : (lengths[0] ?? 0);
  for (let index = 0; index < count; index++) yield read(1);
  input.end();
}

function readRecord(input: WireReader, depth: number): Value[] {
  const fields: Value[] = [];
  for (let left = input.uint32(); left > 0; left--) {
    fields.push(readInner(input, input.uint32(), depth));
  }
  return fields;
}

function readInner(input: WireReader, oid: number, depth: number): Value {
  const bytes = input.value();
  return bytes && readBinary(oid, bytes, depth);
}

function readerFor(oid: number, bytes: Buffer): WireReader {
  return new WireReader(bytes, (cause) => {
    const name = pgTypeByOid(oid)!.name;
    return new SqlError('invalidBinary', `Invalid binary value of type ${name}: ${cause}`);
  });
}
