// What rebuilds a row's objects and its `_id` from the columns that shards store.
import {
  arrayDepth,
  arrayOf,
  BIGINT,
  ByteReader,
  ByteWriter,
  converter,
  type DataType,
  emptyObject,
  innermostType,
  INTEGER,
  isFloatType,
  isInstantType,
  jsonWriterFor,
  type ObjectType,
  SqlError,
  TEXT,
  UNTYPED,
  type Value,
  type ValueArray,
  type ValueObject,
} from '../../../values/index.js';
import { type CallSite, scalar } from '../definition.js';

/**
 * An object's own column holds a skeleton: the IDs of the keys that it has, as text such as '4,7'.
 * That tells a missing key from a NULL one and `{}` from NULL, and a dictionary stores it in almost
 * nothing. Keys without a column of their own travel in it as `rest`.
 */
export type Skeleton = string | { readonly keys: string; readonly rest: ValueObject };

function assembler({ resultType, constants }: CallSite) {
  const { fields } = innermostType(resultType) as ObjectType;
  const positionOfId = new Map((constants[1] as number[]).map((id, at) => [String(id), at]));
  const layouts = new Map<string, number[]>();
  const positionsOf = (keys: string): number[] => {
    let positions = layouts.get(keys);
    if (!positions) {
      // An ID without a position is that of a dropped column.
      positions = keys.split(',').flatMap((id) => positionOfId.get(id) ?? []);
      layouts.set(keys, positions);
    }
    return positions;
  };
  const assemble = (stored: Value, leaves: ValueArray, depth: number): Value => {
    if (stored === null) return null;
    if (depth > 0) {
      return (stored as ValueArray).map((element, index) => {
        const parts = leaves.map((leaf) => (leaf as ValueArray | null)?.[index] ?? null);
        return assemble(element, parts, depth - 1);
      });
    }
    const skeleton = stored as Skeleton;
    const object = emptyObject();
    if (typeof skeleton !== 'string') {
      Object.assign(object, skeleton.rest);
      // An ignored object may have held a key before that was declared, and with any type.
      for (const { name, type } of fields)
        if (name in object) object[name] = tryConverting(object[name]!, UNTYPED, type);
    }
    for (const at of positionsOf(typeof skeleton === 'string' ? skeleton : skeleton.keys)) {
      object[fields[at]!.name] = leaves[at] ?? null;
    }
    return object;
  };
  const depth = arrayDepth(resultType);
  return (stored: Value, _ids: Value, ...leaves: Value[]) => assemble(stored, leaves, depth);
}

function tryConverting(value: Value, from: DataType, to: DataType): Value {
  try {
    return converter(from, to, 'assignment')(value);
  } catch (error) {
    if (error instanceof SqlError) return null;
    throw error;
  }
}

/** A key's value as the text that names the row and routes it. */
export function keyTextOf(type: DataType): (value: Value) => string {
  if (isInstantType(type)) return String;
  const toText = converter(type, TEXT, 'explicit') as (value: Value) => string;
  // -0 equals 0, so it must name the same row and lead to the same shard.
  return isFloatType(type) ? (value) => toText(value === 0 ? 0 : value) : toText;
}

/** CrateDB's `_id` for a primary key whose routing column, if it has one, comes first. */
export function primaryKeyId(texts: readonly string[]): string {
  if (texts.length === 1) return texts[0]!;
  const writer = new ByteWriter();
  writer.varint(texts.length);
  for (const text of texts) writer.string(text);
  return Buffer.from(writer.finish()).toString('base64');
}

/** The inverse of `primaryKeyId`. For text that is no such ID it gives nothing, or nonsense. */
function primaryKeyTexts(id: string, count: number): string[] {
  if (count === 1) return [id];
  const reader = new ByteReader(Buffer.from(id, 'base64'));
  try {
    return reader.varint() === count ? Array.from({ length: count }, () => reader.string()) : [];
  } catch {
    return [];
  }
}

/** In the order of their code points, so that IDs sort as they were made. */
export const ID_DIGITS = '-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz';

/** How many IDs share a prefix. */
export const IDS_PER_PREFIX = 2 ** 24;

/** Without a primary key an ID is stored as these two parts, both of which compress well. */
export function generatedId(prefix: string, number: number): string {
  const digit = (shift: number): string => ID_DIGITS[(number >> shift) & 63]!;
  return prefix + digit(18) + digit(12) + digit(6) + digit(0);
}

function generatedIdParts(id: string): string[] {
  const number = Array.from(id.slice(-4)).reduce(
    (sum, digit) => sum * 64 + ID_DIGITS.indexOf(digit),
    0,
  );
  return [id.slice(0, -4), String(number)];
}

/** The arguments are IDs, a NULL of the part's type, its position, and the number of key columns. */
function idPartReader({ types: [, type], constants: [, , position, keyCount] }: CallSite) {
  return (id: Value): Value => {
    if (typeof id !== 'string') return null;
    const texts = keyCount === 0 ? generatedIdParts(id) : primaryKeyTexts(id, keyCount as number);
    return tryConverting(
      texts[position as number] ?? null,
      TEXT,
      isInstantType(type!) ? BIGINT : type!,
    );
  };
}

export const storedRowFunctions = [
  scalar('$assemble', 'An object, from its skeleton, the IDs of its keys and their values.', [
    {
      parameters: ['any', 'any[]'],
      rest: 'any',
      returns: ({ types }) => types[0]!,
      acceptsNulls: true,
      bind: assembler,
    },
  ]),
  scalar('$primary_key_id', 'The `_id` of a row with a primary key.', [
    {
      parameters: ['any'],
      rest: 'any',
      returns: TEXT,
      bind({ types }) {
        const textsOf = types.map(keyTextOf);
        return (...key: Value[]) => primaryKeyId(key.map((value, at) => textsOf[at]!(value)));
      },
    },
  ]),
  scalar('$generated_id', 'The `_id` of a row without a primary key.', [
    { parameters: [TEXT, INTEGER], returns: TEXT, run: generatedId },
  ]),
  scalar('$id_part', 'The value that one stored column has in the row with this `_id`.', [
    {
      parameters: [TEXT, 'T', INTEGER, INTEGER],
      returns: 'T',
      acceptsNulls: true,
      bind: idPartReader,
    },
    {
      parameters: [arrayOf(TEXT), 'T', INTEGER, INTEGER],
      returns: 'T[]',
      acceptsNulls: true,
      bind(site) {
        const partOf = idPartReader(site);
        return (ids: ValueArray | null) => ids?.map(partOf) ?? null;
      },
    },
  ]),
  scalar('$json', 'A row as `_raw` shows it.', [
    { parameters: ['any'], returns: TEXT, bind: ({ types }) => jsonWriterFor(types[0]!) },
  ]),
];
