// Random types, values of them, and vectors in every layout that may hold those.
import fc from 'fast-check';
import {
  arrayOf,
  buildVector,
  DAY_MS,
  type DataType,
  dictionaryVector,
  ipFromNumber,
  makeInterval,
  narrowInteger,
  objectFrom,
  objectOf,
  parseIp,
  parseNumeric,
  type Value,
  valuesOf,
  type Vector,
} from '../index.js';

export const texts = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.string({
    unit: fc.constantFrom('a', ' ', ',', ':', '1', '"', '\\', '\uffff', '😀'),
    maxLength: 3,
  }),
);
const keys = fc.oneof(texts, fc.constantFrom('a', 'b', '__proto__', 'constructor', 'toString'));
const small = fc.integer({ min: -2, max: 2 });

export const int64s = fc.oneof(
  small,
  fc.maxSafeInteger(),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(narrowInteger),
);

export const numerics = fc
  .tuple(fc.oneof(small, fc.bigInt(-(10n ** 30n), 10n ** 30n)), fc.nat(4), fc.nat(2))
  .map(([digits, scale, zeros]) => parseNumeric(`${digits}${'0'.repeat(zeros)}e-${scale + zeros}`));

export const untypedValues: fc.Arbitrary<Value> = fc.letrec<{ value: Value }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.constant(null), fc.boolean(), int64s, fc.double(), texts),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.array(fc.tuple(keys, tie('value')), { maxLength: 3 }).map(objectFrom),
  ),
})).value;

const points = fc.tuple(
  fc.double({ min: -180, max: 180, noNaN: true }),
  fc.integer({ min: -90, max: 90 }),
);

const SCALARS: [DataType, fc.Arbitrary<Value>][] = [
  [{ kind: 'untyped' }, untypedValues],
  [{ kind: 'boolean' }, fc.boolean()],
  [{ kind: 'byte' }, fc.integer({ min: -128, max: 127 })],
  [{ kind: 'smallint' }, fc.integer({ min: -32768, max: 32767 })],
  [{ kind: 'integer' }, fc.oneof(small, fc.integer())],
  [{ kind: 'bigint' }, int64s],
  [{ kind: 'real' }, fc.float()],
  [{ kind: 'double' }, fc.oneof(fc.constantFrom(0, -0, NaN), fc.double())],
  [{ kind: 'numeric' }, numerics],
  [{ kind: 'text' }, texts],
  [{ kind: 'character', length: 3 }, fc.string({ maxLength: 3 }).map((text) => text.padEnd(3))],
  [{ kind: 'bit', length: 3 }, fc.nat(7).map((bits) => bits.toString(2).padStart(3, '0'))],
  [{ kind: 'ip' }, fc.oneof(fc.nat(300).map(ipFromNumber), fc.ipV4(), fc.ipV6().map(parseIp))],
  [{ kind: 'uuid' }, fc.uuid()],
  [{ kind: 'json' }, fc.json({ maxDepth: 2 })],
  [{ kind: 'timestamp' }, int64s],
  [{ kind: 'timestamptz' }, int64s],
  [{ kind: 'date' }, fc.integer({ min: -1e6, max: 1e6 }).map((days) => days * DAY_MS)],
  [
    { kind: 'timetz' },
    fc.tuple(
      fc.nat(DAY_MS * 1000 - 1),
      small.map((hours) => hours * 3600),
    ),
  ],
  [
    { kind: 'interval' },
    fc
      .tuple(small, fc.constantFrom(0, 30, -60, 1e9), fc.oneof(small, fc.integer()))
      .map((parts) => makeInterval(...parts)),
  ],
  [{ kind: 'geo_point' }, points],
  [
    { kind: 'geo_shape' },
    fc.array(points, { maxLength: 2 }).map((coordinates) =>
      objectFrom([
        ['coordinates', coordinates],
        ['type', 'MultiPoint'],
      ]),
    ),
  ],
  [
    { kind: 'float_vector', dimensions: 2 },
    fc.array(fc.float({ noNaN: true, noDefaultInfinity: true }), { minLength: 2, maxLength: 2 }),
  ],
  [{ kind: 'oidvector' }, fc.array(fc.nat(), { maxLength: 3 })],
  [{ kind: 'regproc' }, fc.nat(3).map((oid) => [oid, `${oid}`])],
  [{ kind: 'regclass' }, fc.nat(3).map((oid) => [oid, `${oid}`])],
  [{ kind: 'regtype' }, fc.constantFrom([16, 'bool'], [23, 'int4'])],
];

export const SCALAR_TYPES = SCALARS.map(([type]) => type);

export const types: fc.Arbitrary<DataType> = fc.letrec<{ type: DataType }>((tie) => {
  const fields = fc.tuple(tie('type'), tie('type')).map(([a, b]) => [
    { name: 'a', type: a },
    { name: '__proto__', type: b },
  ]);
  return {
    type: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: fc.constantFrom(...SCALAR_TYPES), weight: 4 },
      tie('type').map(arrayOf),
      fields.map((list) => objectOf(list)),
      fields.map((list) => ({ kind: 'record', fields: list }) as const),
    ),
  };
}).type;

/** Values of the type, NULL among them. */
export function valuesOfType(type: DataType): fc.Arbitrary<Value> {
  return fc.option(presentValues(type), { freq: 6 });
}

function presentValues(type: DataType): fc.Arbitrary<Value> {
  if (type.kind === 'array') return fc.array(valuesOfType(type.element), { maxLength: 3 });
  if (type.kind === 'record')
    return fc.tuple(...type.fields.map((field) => valuesOfType(field.type)));
  if (type.kind !== 'object') return SCALARS.find(([{ kind }]) => kind === type.kind)![1];
  const entries = type.fields.map((field) =>
    fc.tuple(fc.constant(field.name), valuesOfType(field.type)),
  );
  return fc
    .tuple(...entries)
    .chain((all) => fc.shuffledSubarray(all))
    .map(objectFrom);
}

export interface Column {
  readonly values: Value[];
  readonly vector: Vector;
}

const LAYOUTS: ((type: DataType, values: Value[], unused: Value[]) => Vector)[] = [
  buildVector,
  buildVector,
  (_type, values) => ({ kind: 'plain', values }),
  (_type, values) => dictionaryVector(values),
  // A view of the middle of a longer vector.
  (type, values, unused) => {
    const whole = buildVector(type, [...unused, ...values, ...unused]);
    const [from, to] = [unused.length, unused.length + values.length];
    if (whole.kind === 'dictionary') return { ...whole, codes: whole.codes.subarray(from, to) };
    if (whole.kind === 'plain') return { ...whole, values: valuesOf(whole, from, to) };
    const nulls = values.includes(null) ? whole.nulls?.subarray(from, to) : undefined;
    if (whole.kind === 'list')
      return { ...whole, nulls, offsets: whole.offsets.subarray(from, to + 1) };
    return { ...whole, nulls, values: whole.values.subarray(from, to) } as Vector;
  },
];

export function columnsOfType(type: DataType, rowCount?: number): fc.Arbitrary<Column> {
  const size = { minLength: rowCount ?? 0, maxLength: rowCount ?? 8 };
  const rows = fc.oneof(
    { arbitrary: fc.array(valuesOfType(type), size), weight: 5 },
    fc.array(fc.constant(null), size),
  );
  return fc
    .tuple(rows, fc.array(valuesOfType(type), { maxLength: 6 }), fc.constantFrom(...LAYOUTS))
    .map(([values, unused, layout]) => ({ values, vector: layout(type, values, unused) }));
}

export const columns = types.chain((type) => columnsOfType(type));
