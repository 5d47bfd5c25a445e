import {
  BIGINT,
  converter,
  type DataType,
  describeValue,
  elementTypeOf,
  entriesOf,
  type Int64,
  isFloatType,
  isInstantType,
  isIntegerType,
  isValueArray,
  isValueObject,
  numericFromDouble,
  takeCodePoints,
  TEXT,
  typeName,
  UNTYPED,
  type Value,
} from '../../../../values/index.js';
import { quoteIdentifier } from '../../../parser/index.js';
import { type CallShape, scalar } from '../../definition.js';
import { keepingLast } from '../../last-result.js';
import { characterOf } from '../characters.js';
import { characterCount } from '../code-points.js';
import { quoteNullable } from '../quoting.js';
import { appendText } from '../text-limit.js';
import { dateWriter } from './dates.js';
import { formatBits, formatDecimal } from './numbers.js';
import { invalidSpecifier, parseTemplate, type Specifier } from './template.js';

type Writer = (value: Value) => string;

const NARROW_BITS: Partial<Record<DataType['kind'], number>> = {
  byte: 8,
  smallint: 16,
  integer: 32,
};

/** As Java prints the value: `true`, `[1, 2]`, `{a=1}`. */
function show(value: Value, type: DataType): string {
  if (value === null || typeof value === 'boolean') return String(value);
  const element = elementTypeOf(type) ?? (type.kind === 'untyped' ? type : undefined);
  if (element && isValueArray(value)) {
    return `[${value.map((inner) => show(inner, element)).join(', ')}]`;
  }
  if (!isValueObject(value)) return converter(type, TEXT, 'explicit')(value) as string;
  const fields = type.kind === 'object' ? type.fields : [];
  const typeOf = (key: string): DataType =>
    fields.find(({ name }) => name === key)?.type ?? UNTYPED;
  return `{${entriesOf(value)
    .map(([key, inner]) => `${key}=${show(inner, typeOf(key))}`)
    .join(', ')}}`;
}

/** Takes a value of any integer or instant type, and refuses the others. */
function integerWriter(
  specifier: Specifier,
  type: DataType,
  write: (integer: Int64) => string,
): Writer {
  if (!isIntegerType(type) && !isInstantType(type) && type.kind !== 'untyped') {
    throw invalidSpecifier(specifier.written, `it takes no value of type ${typeName(type)}`);
  }
  const toInteger = converter(type, BIGINT, 'explicit');
  return (value) => (value === null ? 'null' : write(toInteger(value) as Int64));
}

function decimalWriter(specifier: Specifier, type: DataType): Writer {
  if (!isFloatType(type) && type.kind !== 'numeric' && type.kind !== 'untyped') {
    return integerWriter(specifier, type, (integer) => formatDecimal(`${integer}`, specifier));
  }
  return (value) => {
    if (type.kind === 'numeric' && value !== null) return formatDecimal(value as string, specifier);
    if (typeof value === 'bigint') return formatDecimal(`${value}`, specifier);
    if (value === null || typeof value === 'number') {
      return Number.isFinite(value)
        ? formatDecimal(numericFromDouble(value!), specifier)
        : `${value}`;
    }
    throw invalidSpecifier(specifier.written, `${describeValue(value)} is not a number`);
  };
}

function writerFor(specifier: Specifier, type: DataType): Writer {
  const { conversion, precision = Infinity, written } = specifier;
  const textOrNull = (value: Value): string | null => (value === null ? null : show(value, type));
  const writeDate = /^t./i.test(conversion) && dateWriter(conversion.slice(1));
  if (writeDate) return integerWriter(specifier, type, writeDate);
  switch (conversion) {
    case 's':
    case 'S':
      return (value) => takeCodePoints(show(value, type), precision);
    case 'b':
    case 'B':
      return (value) => takeCodePoints(String(value !== null && value !== false), precision);
    case 'c':
    case 'C':
      return integerWriter(specifier, type, (code) => characterOf(Number(code)));
    case 'd':
      return integerWriter(specifier, type, (integer) => formatDecimal(`${integer}`, specifier));
    case 'o':
    case 'x':
    case 'X':
      return integerWriter(specifier, type, (integer) =>
        formatBits(BigInt.asUintN(NARROW_BITS[type.kind] ?? 64, BigInt(integer)), specifier),
      );
    case 'e':
    case 'E':
    case 'f':
    case 'g':
    case 'G':
      return decimalWriter(specifier, type);
    case 'L':
      return (value) => quoteNullable(textOrNull(value));
    case 'I':
      return (value) => {
        if (value === null) throw invalidSpecifier(written, 'NULL is not a name');
        return quoteIdentifier(show(value, type));
      };
    default:
      throw invalidSpecifier(written, 'there is no such conversion');
  }
}

function compileSpecifier(specifier: Specifier, type: DataType): (args: Value[]) => string {
  const { argument, conversion, flags, width } = specifier;
  const write = writerFor(specifier, type);
  const inCapitals = /^[SBCXEGT]/.test(conversion);
  return (args) => {
    const written = write(args[argument] ?? null);
    const text = inCapitals ? written.toUpperCase() : written;
    const padding = ' '.repeat(Math.max(0, width - characterCount(text)));
    return flags.includes('-') ? text + padding : padding + text;
  };
}

function bindFormat({ types: [, ...types] }: CallShape) {
  const compile = keepingLast((template: string) =>
    parseTemplate(template, types.length).map((piece) =>
      typeof piece === 'string' ? () => piece : compileSpecifier(piece, types[piece.argument]!),
    ),
  );
  return (template: string | null, ...args: Value[]): string | null =>
    template === null
      ? null
      : compile(template).reduce((text, piece) => appendText(text, piece(args)), '');
}

export const formatFunctions = [
  scalar('format', "Fills a template of Java's Formatter, which may also use `%I` and `%L`.", [
    { parameters: [TEXT], rest: 'any', returns: TEXT, acceptsNulls: true, bind: bindFormat },
  ]),
];
