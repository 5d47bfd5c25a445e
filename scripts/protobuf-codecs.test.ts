import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import { codecsFor } from './protobuf-codecs.js';

const schema = join(import.meta.dirname, 'testing/sample.proto');
const generated = join(import.meta.dirname, 'testing/generated');
mkdirSync(generated, { recursive: true });
writeFileSync(join(generated, 'sample.ts'), codecsFor(schema));
const { Choice, Leaf, OldSample, Sample } = await import(join(generated, 'sample.ts'));

const root = protobuf.loadSync(schema);
const reference = root.lookupType('Sample');
const encodeByReflection = (name: string, message: object) => {
  const type = root.lookupType(name);
  return type.encode(type.fromObject(message)).finish();
};

const plain = { noNullPrototype: true };
const text = fc.string({ unit: 'binary' });
const unsigned32 = fc.nat(2 ** 32 - 1);
const colour = fc.constantFrom('red', 'darkGreen');
const leaf = fc.record({ name: text, weight: fc.maxSafeInteger() }, plain);
const mapOf = <Key, Item>(key: fc.Arbitrary<Key>, item: fc.Arbitrary<Item>) =>
  fc.array(fc.tuple(key, item)).map((entries) => new Map(entries));
const maybe = <Item>(item: fc.Arbitrary<Item>) => fc.option(item, { nil: undefined });

const samples = fc.record(
  {
    flag: fc.boolean(),
    signed32: fc.integer(),
    unsigned32,
    zigzag32: fc.integer(),
    wide32: unsigned32,
    signed64: fc.maxSafeInteger(),
    unsigned64: fc.maxSafeNat(),
    wide64: fc.maxSafeInteger(),
    single: fc.float(),
    fraction: fc.double(),
    longText: text,
    data: fc.uint8Array({ maxLength: 200 }),
    colour,
    leaf,
    maybeCount: maybe(fc.nat(1)),
    maybeText: maybe(text),
    maybeLeaf: maybe(leaf),
    counts: fc.array(fc.maxSafeInteger()),
    fractions: fc.array(fc.double()),
    colours: fc.array(colour),
    texts: fc.array(text),
    leaves: fc.array(leaf),
    leavesByName: mapOf(fc.string({ maxLength: 3 }), leaf),
    namesById: mapOf(unsigned32, text),
    last: unsigned32,
  },
  plain,
);
type Message = typeof samples extends fc.Arbitrary<infer Of> ? Of : never;

const COLOURS = { red: 0, darkGreen: 5 };

/** The message as protobufjs's reflection holds it. */
function reflected(message: Message) {
  return {
    ...message,
    colour: COLOURS[message.colour],
    colours: message.colours.map((name) => COLOURS[name]),
    leavesByName: Object.fromEntries(message.leavesByName),
    namesById: Object.fromEntries(message.namesById),
  };
}

/** Buffers and byte arrays compare as different. */
const comparable = (message: { data: Uint8Array }) => ({ ...message, data: [...message.data] });

test('protobufjs reads what the codecs write', () => {
  const options = { longs: Number, defaults: true, arrays: true, objects: true };
  const property = fc.property(samples, (message) => {
    const read = reference.toObject(reference.decode(Sample.encode(message)), options);
    expect(comparable(read as Message)).toEqual(comparable(reflected(message)));
  });
  fc.assert(property, { numRuns: 300 });
});

test('the codecs read what protobufjs writes', () => {
  const property = fc.property(samples, (message) => {
    const read = Sample.decode(encodeByReflection('Sample', reflected(message)));
    expect(comparable(read)).toEqual(comparable(message));
  });
  fc.assert(property, { numRuns: 300 });
});

test.each([NaN, -0])('the float %d is not taken for the default', (value) => {
  const message = { ...Sample.decode(new Uint8Array()), single: value, fraction: value };
  const { single, fraction } = Sample.decode(Sample.encode(message));
  expect([single, fraction]).toEqual([value, value]);
});

test('absent fields have their defaults, unless they are optional', () => {
  expect(Sample.decode(new Uint8Array())).toMatchObject({
    flag: false,
    unsigned64: 0,
    longText: '',
    colour: 'red',
    leaf: { name: '', weight: 0 },
    maybeCount: undefined,
    maybeLeaf: undefined,
    counts: [],
    namesById: new Map(),
  });
});

test('fields of a newer version are skipped', () => {
  const property = fc.property(samples, (message) => {
    expect(OldSample.decode(Sample.encode(message))).toEqual({ longText: message.longText });
  });
  fc.assert(property);
});

test('a list of numbers is read whether or not it is packed', () => {
  const bytes = encodeByReflection('UnpackedSample', { counts: [1, -2] });
  expect(Sample.decode(bytes).counts).toEqual([1, -2]);
});

test('a oneof named kind is a discriminated union', () => {
  const bytes = Choice.encode({ kind: 'oldSample', longText: 'x' });
  expect([...bytes]).toEqual([...encodeByReflection('Choice', { oldSample: { longText: 'x' } })]);
  expect(Choice.decode(bytes)).toEqual({ kind: 'oldSample', longText: 'x' });
  const empty = Choice.encode({ kind: 'leaf', name: '', weight: 0 });
  expect(Choice.decode(empty)).toEqual({ kind: 'leaf', name: '', weight: 0 });
});

test('an unknown variant or enum value is refused', () => {
  expect(() => Choice.decode(Uint8Array.of(0x1a, 0))).toThrow('A Choice is of a kind');
  expect(() => Sample.decode(Uint8Array.of(13 << 3, 3))).toThrow('A Colour is of a kind');
});

test('a field that is cut short is refused', () => {
  const bytes = Choice.encode({ kind: 'leaf', name: 'some text', weight: 2 ** 40 });
  for (let length = 1; length < bytes.length; length++) {
    expect(() => Choice.decode(bytes.subarray(0, length))).toThrow();
  }
  const name = Leaf.encode({ name: 'some text', weight: 0 });
  expect(() => Leaf.decode(name.subarray(0, -1))).toThrow();
});

test('a field that runs past the end of its message is refused', () => {
  const bytes = Uint8Array.from(Choice.encode({ kind: 'leaf', name: 'text', weight: 0 }));
  bytes[1] = 3;
  expect(() => Choice.decode(bytes)).toThrow('runs past the end');
});
