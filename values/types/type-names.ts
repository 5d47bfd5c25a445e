import { SqlError } from '../errors.js';
import { MAX_NUMERIC_INTEGER_DIGITS, MAX_NUMERIC_SCALE } from '../scalars/numeric.js';
import { type DataType, DOUBLE, NUMERIC, OBJECT, REAL, TEXT, type TypeKind } from './data-type.js';
import { TYPE_DEFINITIONS } from './type-definitions.js';

export const MAX_VECTOR_DIMENSIONS = 2048;
/** Of CHARACTER and BIT, whose every value takes the full length. */
export const MAX_PADDED_LENGTH = 10 * 2 ** 20;
const MAX_TEXT_LENGTH = 2 ** 31 - 1;
const REAL_MANTISSA_BITS = 24;
const DOUBLE_MANTISSA_BITS = 53;
const MAX_FRACTION_DIGITS = 6;

const KINDS_BY_NAME = new Map(
  Object.entries(TYPE_DEFINITIONS).flatMap(([kind, { name, aliases = [] }]) =>
    [name, ...aliases].map((alias) => [alias, kind as TypeKind] as const),
  ),
);

/** `name` is in lower case, its words joined by one space. Arrays are made with `arrayOf`. */
export function typeFromName(name: string, parameters: readonly number[] = []): DataType {
  const kind = KINDS_BY_NAME.get(name);
  if (kind === undefined || kind === 'array') {
    const hint = name.startsWith('time ') || name === 'time' ? '. Use TIME WITH TIME ZONE' : '';
    throw new SqlError('unknownType', `Cannot find data type: ${name}${hint}`);
  }
  let used = 0;
  const type = withParameters(kind, name, (meaning, lowest, highest) => {
    const value = parameters[used++];
    if (value === undefined || (Number.isInteger(value) && value >= lowest && value <= highest)) {
      return value;
    }
    throw new SqlError(
      'invalidArgument',
      `The ${meaning} of type ${name} must be between ${lowest} and ${highest}, not ${value}`,
    );
  });
  if (parameters.length <= used) return type;
  const allowed = ['no parameters', 'at most one parameter', 'at most two parameters'][used]!;
  throw new SqlError('invalidArgument', `The type ${name} takes ${allowed}`);
}

type NextParameter = (meaning: string, lowest: number, highest: number) => number | undefined;

function withParameters(
  kind: Exclude<TypeKind, 'array'>,
  name: string,
  next: NextParameter,
): DataType {
  switch (kind) {
    case 'text': {
      const length = next('length', 1, MAX_TEXT_LENGTH);
      return length === undefined ? TEXT : { kind, length };
    }
    case 'character':
    case 'bit': {
      const length = next('length', 1, MAX_PADDED_LENGTH);
      // PostgreSQL's drivers cast to a bare bpchar, and expect nothing to be cut off.
      return length === undefined && name === 'bpchar' ? TEXT : { kind, length: length ?? 1 };
    }
    case 'numeric': {
      const precision = next('precision', 1, MAX_NUMERIC_INTEGER_DIGITS);
      if (precision === undefined) return NUMERIC;
      const scale = next('scale', 0, Math.min(precision, MAX_NUMERIC_SCALE));
      return { kind, precision, scale: scale ?? 0 };
    }
    case 'float_vector':
      return { kind, dimensions: next('length', 1, MAX_VECTOR_DIMENSIONS) ?? 1 };
    case 'real': {
      const bits = name === 'float' ? next('precision', 1, DOUBLE_MANTISSA_BITS) : undefined;
      return bits !== undefined && bits > REAL_MANTISSA_BITS ? DOUBLE : REAL;
    }
    case 'timestamp':
    case 'timestamptz':
      // Whatever precision is asked for, timestamps hold milliseconds.
      next('precision', 0, MAX_FRACTION_DIGITS);
      return { kind };
    case 'object':
      return OBJECT;
    case 'record':
      return { kind, fields: [] };
    default:
      return { kind };
  }
}

/** As `information_schema` and `pg_typeof` show it, without parameters: `text_array`. */
export function typeName(type: DataType): string {
  if (type.kind === 'array') return `${typeName(type.element)}_array`;
  return TYPE_DEFINITIONS[type.kind].name;
}

/** As SHOW CREATE TABLE writes it, without an object's sub-columns: `ARRAY(VARCHAR(10))`. */
export function typeDeclaration(type: DataType): string {
  const name = TYPE_DEFINITIONS[type.kind].name.toUpperCase();
  switch (type.kind) {
    case 'array':
      return `${name}(${typeDeclaration(type.element)})`;
    case 'object':
      return `${name}(${type.policy.toUpperCase()})`;
    case 'text':
      return type.length === undefined ? name : `VARCHAR(${type.length})`;
    case 'character':
    case 'bit':
      return `${name}(${type.length})`;
    case 'float_vector':
      return `${name}(${type.dimensions})`;
    case 'numeric':
      return type.precision === undefined ? name : `${name}(${type.precision}, ${type.scale ?? 0})`;
    default:
      return name;
  }
}

export type HttpTypeId = number | readonly [array: number, element: HttpTypeId];

/** An entry of `col_types` in an HTTP response. */
export function httpTypeId(type: DataType): HttpTypeId {
  const { httpId } = TYPE_DEFINITIONS[type.kind];
  return type.kind === 'array' ? [httpId, httpTypeId(type.element)] : httpId;
}
