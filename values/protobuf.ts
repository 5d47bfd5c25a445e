// What the codecs generated from `.proto` files call at run time.
import protobuf, { type Long, type Reader, type Writer } from 'protobufjs/minimal.js';

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export interface Codec<Message> {
  readonly encode: (message: Message) => Uint8Array;
  /** Throws on malformed input. The message's `bytes` fields are views of `bytes`. */
  readonly decode: (bytes: Uint8Array) => Message;
  readonly write: (message: Message, writer: Writer) => void;
  /** Reads fields until the reader's position reaches `end`. */
  readonly read: (reader: Reader, end: number) => Message;
}

export function codec<Message>(
  write: Codec<Message>['write'],
  read: Codec<Message>['read'],
): Codec<Message> {
  return {
    write,
    read,
    encode(message) {
      const writer = protobuf.Writer.create();
      write(message, writer);
      return writer.finish();
    },
    decode: (bytes) => read(protobuf.Reader.create(bytes), bytes.length),
  };
}

export interface Enumeration<Name extends string> {
  numberOf(name: Name): number;
  nameOf(number: number): Name;
}

export function enumeration<Name extends string>(
  typeName: string,
  numbers: Readonly<Record<Name, number>>,
): Enumeration<Name> {
  const names = new Map((Object.keys(numbers) as Name[]).map((name) => [numbers[name], name]));
  return {
    numberOf: (name) => numbers[name],
    nameOf: (number) => names.get(number) ?? unknownVariant(typeName),
  };
}

export function unknownVariant(typeName: string): never {
  throw new Error(`A ${typeName} is of a kind that this version of Flotilla does not know`);
}

/** Reads a length prefix and gives the position at which that many bytes end. */
export function endOfMessage(reader: Reader): number {
  const length = reader.uint32();
  return reader.pos + length;
}

/** Whether more fields come before `end`. */
export function hasMore(reader: Reader, end: number): boolean {
  if (reader.pos > end) throw new RangeError('A field runs past the end of its message');
  return reader.pos < end;
}

export function toNumber(value: Long | number): number {
  return typeof value === 'number' ? value : value.high * 2 ** 32 + (value.low >>> 0);
}
