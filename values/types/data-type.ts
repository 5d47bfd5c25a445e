/** The types that take no parameters. `value.ts` gives the plain value of each. */
export type SimpleKind =
  /** The type of NULL, and of a value whose type is known only when it is read. */
  | 'untyped'
  | 'boolean'
  | 'byte'
  | 'smallint'
  | 'integer'
  | 'bigint'
  | 'real'
  | 'double'
  | 'ip'
  | 'uuid'
  | 'json'
  | 'timestamp'
  | 'timestamptz'
  | 'date'
  | 'timetz'
  | 'interval'
  | 'geo_point'
  | 'geo_shape'
  | 'regproc'
  | 'regclass'
  | 'regtype'
  | 'regnamespace'
  | 'oidvector';

export type ObjectPolicy = 'dynamic' | 'strict' | 'ignored';

export interface Field {
  readonly name: string;
  readonly type: DataType;
}

export interface ObjectType {
  readonly kind: 'object';
  readonly policy: ObjectPolicy;
  /** The keys whose types are known. Unless the policy is strict, a value may have others. */
  readonly fields: readonly Field[];
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: DataType;
}

/** A type is plain data, so plans that hold one can be sent to other threads and nodes. */
export type DataType =
  | { readonly kind: SimpleKind }
  | { readonly kind: 'text'; readonly length?: number }
  | { readonly kind: 'character'; readonly length: number }
  | { readonly kind: 'bit'; readonly length: number }
  | { readonly kind: 'numeric'; readonly precision?: number; readonly scale?: number }
  | { readonly kind: 'float_vector'; readonly dimensions: number }
  | { readonly kind: 'record'; readonly fields: readonly Field[] }
  | ObjectType
  | ArrayType;

export type TypeKind = DataType['kind'];

export const UNTYPED: DataType = { kind: 'untyped' };
export const BOOLEAN: DataType = { kind: 'boolean' };
export const BYTE: DataType = { kind: 'byte' };
export const SMALLINT: DataType = { kind: 'smallint' };
export const INTEGER: DataType = { kind: 'integer' };
export const BIGINT: DataType = { kind: 'bigint' };
export const REAL: DataType = { kind: 'real' };
export const DOUBLE: DataType = { kind: 'double' };
export const NUMERIC: DataType = { kind: 'numeric' };
export const TEXT: DataType = { kind: 'text' };
export const IP: DataType = { kind: 'ip' };
export const UUID: DataType = { kind: 'uuid' };
export const JSON_TYPE: DataType = { kind: 'json' };
export const TIMESTAMP: DataType = { kind: 'timestamp' };
export const TIMESTAMPTZ: DataType = { kind: 'timestamptz' };
export const DATE: DataType = { kind: 'date' };
export const TIMETZ: DataType = { kind: 'timetz' };
export const INTERVAL: DataType = { kind: 'interval' };
export const GEO_POINT: DataType = { kind: 'geo_point' };
export const GEO_SHAPE: DataType = { kind: 'geo_shape' };
export const REGPROC: DataType = { kind: 'regproc' };
export const REGCLASS: DataType = { kind: 'regclass' };
export const REGTYPE: DataType = { kind: 'regtype' };
export const REGNAMESPACE: DataType = { kind: 'regnamespace' };
export const OIDVECTOR: DataType = { kind: 'oidvector' };
export const OBJECT: ObjectType = { kind: 'object', policy: 'dynamic', fields: [] };

export function arrayOf(element: DataType): ArrayType {
  return { kind: 'array', element };
}

export function objectOf(fields: readonly Field[], policy: ObjectPolicy = 'dynamic'): ObjectType {
  return { kind: 'object', policy, fields };
}

/** The type inside all levels of array. */
export function innermostType(type: DataType): DataType {
  return type.kind === 'array' ? innermostType(type.element) : type;
}

export function arrayDepth(type: DataType): number {
  return type.kind === 'array' ? 1 + arrayDepth(type.element) : 0;
}

export function nestInArrays(type: DataType, depth: number): DataType {
  return depth === 0 ? type : arrayOf(nestInArrays(type, depth - 1));
}

export function isIntegerType({ kind }: DataType): boolean {
  return kind === 'integer' || kind === 'bigint' || kind === 'smallint' || kind === 'byte';
}

export function isFloatType({ kind }: DataType): boolean {
  return kind === 'double' || kind === 'real';
}

export function isNumberType(type: DataType): boolean {
  return isIntegerType(type) || isFloatType(type) || type.kind === 'numeric';
}

/** Whether values of the type are milliseconds since 1970. */
export function isInstantType({ kind }: DataType): boolean {
  return kind === 'timestamptz' || kind === 'timestamp' || kind === 'date';
}

/** A string that is equal for equal types, parameters and fields included. */
export function typeKey(type: DataType): string {
  switch (type.kind) {
    case 'array':
      return `${typeKey(type.element)}[]`;
    case 'object':
      return `object ${type.policy}(${fieldsKey(type.fields)})`;
    case 'record':
      return `record(${fieldsKey(type.fields)})`;
    case 'text':
    case 'character':
    case 'bit':
      return type.length === undefined ? type.kind : `${type.kind}(${type.length})`;
    case 'numeric':
      return `numeric(${type.precision ?? ''},${type.scale ?? ''})`;
    case 'float_vector':
      return `float_vector(${type.dimensions})`;
    default:
      return type.kind;
  }
}

function fieldsKey(fields: readonly Field[]): string {
  return fields.map(({ name, type }) => `${JSON.stringify(name)} ${typeKey(type)}`).join();
}

export function sameType(left: DataType, right: DataType): boolean {
  return left === right || (left.kind === right.kind && typeKey(left) === typeKey(right));
}
