import {
  civilFromDays,
  converter,
  type DataType,
  elementTypeOf,
  epochDayOf,
  formatTimeOfDay,
  type GeoPoint,
  type Int64,
  isValueArray,
  jsonWriterFor,
  padNumber,
  pgTypeOf,
  TEXT,
  UNTYPED,
  type Value,
  type ValueArray,
} from '../../../values/index.js';

/** Gives PostgreSQL's text for a value that is not NULL. */
type TextFormatter = (value: never) => string;

export function textFormatterFor(type: DataType): (value: Value) => string {
  return chooseFormatter(type) as (value: Value) => string;
}

function chooseFormatter(type: DataType): TextFormatter {
  switch (type.kind) {
    case 'boolean':
      return (value: boolean) => (value ? 't' : 'f');
    case 'byte':
    case 'smallint':
    case 'integer':
    case 'bigint':
    case 'bit':
      return String;
    case 'date':
      return (instant: Int64) => formatInstant(instant, '');
    case 'timestamp':
      return (instant: Int64) => formatInstant(instant, ` ${formatTimeOfDay(instant)}`);
    case 'timestamptz':
      return (instant: Int64) => formatInstant(instant, ` ${formatTimeOfDay(instant)}+00`);
    case 'geo_point':
      return ([x, y]: GeoPoint) => `(${x},${y})`;
    case 'array':
    case 'float_vector':
      return pgTypeOf(type).elementOid ? arrayFormatter(elementTypeOf(type)!) : jsonWriterFor(type);
    case 'record':
      return recordFormatter(type.fields.map((field) => field.type));
    case 'untyped':
      return formatUntyped;
    default:
      return converter(type, TEXT, 'explicit') as TextFormatter;
  }
}

const untypedToText = converter(UNTYPED, TEXT, 'explicit');
const untypedToJson = jsonWriterFor(UNTYPED);

function formatUntyped(value: Value): string {
  return isValueArray(value) ? untypedToJson(value) : (untypedToText(value) as string);
}

/** PostgreSQL has no year 0 and no negative years: 1 BC comes before 1. */
function formatInstant(instant: Int64, time: string): string {
  const { year, month, day } = civilFromDays(epochDayOf(instant));
  const rest = `-${padNumber(month, 2)}-${padNumber(day, 2)}${time}`;
  return year > 0 ? padNumber(year, 4) + rest : `${padNumber(1 - year, 4)}${rest} BC`;
}

/** {1,"a b",NULL} */
function arrayFormatter(elementType: DataType): TextFormatter {
  const format = textFormatterFor(elementType);
  const formatElement = (element: Value): string => {
    if (element === null) return 'NULL';
    const text = format(element);
    return /^$|^null$|[{},"\\\s]/i.test(text) ? `"${text.replace(/["\\]/g, '\\$&')}"` : text;
  };
  return (elements: ValueArray) => `{${elements.map(formatElement).join()}}`;
}

/** (1,"a b",), where nothing stands for NULL. */
function recordFormatter(fieldTypes: readonly DataType[]): TextFormatter {
  const formatters = fieldTypes.map(textFormatterFor);
  const formatField = (field: Value, index: number): string => {
    if (field === null) return '';
    const text = (formatters[index] ?? formatUntyped)(field);
    return /^$|[(),"\\\s]/.test(text) ? `"${text.replace(/["\\]/g, '$&$&')}"` : text;
  };
  return (fields: ValueArray) => `(${fields.map(formatField).join()})`;
}
