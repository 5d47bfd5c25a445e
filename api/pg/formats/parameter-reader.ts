import {
  type Converter,
  converter,
  type DataType,
  invalidValue,
  parseArrayLiteral,
  pgTypeByOid,
  UNTYPED,
  type Value,
  type ValueArray,
  valueBytes,
} from '../../../values/index.js';
import { nextTurn } from '../../flow/next-turn.js';
import type { Claim } from '../../flow/request-budget.js';
import { parseJsonInSlices } from '../../flow/sliced-json.js';
import { decodeUtf8 } from '../../flow/utf8.js';
import type { Format } from '../wire/frontend-messages.js';
import { binaryElements, readBinary } from './binary-input.js';
import { parseRecordLiteral, splitArrayLiteral } from './text-input.js';

const SLICE_BYTES = 32 * 1024;
const SLICE_ELEMENTS = 4096;

const OPEN_BRACKET = 0x5b;

/** Turns the bytes of one parameter into a value of its type. */
export class ParameterReader {
  readonly #oid: number;
  readonly #type: DataType;
  readonly #convert: Converter;

  constructor(oid: number, type: DataType) {
    this.#oid = oid;
    this.#type = type;
    this.#convert = converter(UNTYPED, type, 'implicit');
  }

  read(bytes: Buffer, format: Format): Value {
    if (format === 'binary') return this.#convert(readBinary(this.#oid, bytes));
    return this.#convertText(decodeUtf8(bytes));
  }

  /** As `read`, but a large array or JSON text is read in slices, and charged to the claim. */
  async readInSlices(bytes: Buffer, format: Format, claim: Claim): Promise<Value> {
    const { kind } = this.#type;
    if (bytes.length <= SLICE_BYTES) return this.read(bytes, format);
    if (kind === 'object' || kind === 'json') {
      const parsed = await parseJsonInSlices(bytes, claim, 0, SLICE_BYTES);
      return kind === 'json' ? decodeUtf8(bytes) : this.#convert(parsed);
    }
    if (kind !== 'array') return this.read(bytes, format);
    const elements: Value[] = [];
    for (const slice of await this.#slicesOf(bytes, format, claim)) {
      await claim.grow(valueBytes(slice));
      for (const element of slice) elements.push(element);
      await nextTurn();
    }
    return elements;
  }

  async #slicesOf(bytes: Buffer, format: Format, claim: Claim): Promise<Iterable<ValueArray>> {
    if (format === 'binary' && pgTypeByOid(this.#oid)!.elementOid) {
      return this.#convertInSlices(binaryElements(this.#oid, bytes));
    }
    if (bytes[0] !== OPEN_BRACKET) return this.#readLiteralInSlices(bytes);
    const parsed = await parseJsonInSlices(bytes, claim, 0, SLICE_BYTES);
    return this.#convertInSlices(parsed as ValueArray);
  }

  *#convertInSlices(elements: Iterable<Value>): Generator<ValueArray> {
    const slice: Value[] = [];
    for (const element of elements) {
      if (slice.push(element) === SLICE_ELEMENTS)
        yield this.#convert(slice.splice(0)) as ValueArray;
    }
    yield this.#convert(slice) as ValueArray;
  }

  *#readLiteralInSlices(bytes: Buffer): Generator<ValueArray> {
    let isFirst = true;
    for (const literal of splitArrayLiteral(bytes, SLICE_BYTES)) {
      const slice = this.#convertText(literal) as ValueArray;
      if (slice.length === 0 && !isFirst)
        throw invalidValue(literal, 'array', 'it ends in a comma');
      isFirst = false;
      yield slice;
    }
  }

  /** Converters take the text of every type but a record. */
  #convertText(text: string): Value {
    const type = this.#type;
    if (type.kind === 'record') return this.#convert(parseRecordLiteral(text));
    if (type.kind !== 'array' || type.element.kind !== 'record') return this.#convert(text);
    const toRecord = (element: Value): Value =>
      typeof element === 'string' ? parseRecordLiteral(element) : element;
    return this.#convert(parseArrayLiteral(text).map(toRecord));
  }
}
