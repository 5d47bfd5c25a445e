import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { type LocalNode, LOOPBACK } from '../../chaos/index.js';

// The protocol's messages, written apart from the server's code so that each checks the other.

export const int16 = (value: number) => Buffer.from(Int16Array.of(value).buffer).reverse();
export const int32 = (value: number) => Buffer.from(Int32Array.of(value).buffer).reverse();
const string = (text: string) => Buffer.from(`${text}\0`);
const list = (items: Buffer[]) => Buffer.concat([int16(items.length), ...items]);

export function message(type: string, ...fields: Buffer[]) {
  const body = Buffer.concat(fields);
  return Buffer.concat([Buffer.from(type), int32(body.length + 4), body]);
}

export const startUp = (parameters: Record<string, string> = { user: 'crate' }, minor = 0) =>
  message('', int16(3), int16(minor), ...Object.entries(parameters).flat().map(string), string(''));
export const query = (text: string) => message('Q', string(text));
export const parse = (text: string, name = '', oids: number[] = []) =>
  message('P', string(name), string(text), list(oids.map(int32)));
export const describe = (target: 'S' | 'P', name = '') => message('D', string(target + name));
export const execute = (portal = '', maxRows = 0) => message('E', string(portal), int32(maxRows));
export const close = (target: 'S' | 'P', name: string) => message('C', string(target + name));
export const sync = message('S');
export const flush = message('H');

/** Buffers are sent as binary parameters, and all else as text. */
export function bind(
  args: (string | number | Buffer | null)[] = [],
  { statement = '', portal = '', resultFormats = [] as number[] } = {},
) {
  const values = args.map((arg) => {
    if (arg === null) return int32(-1);
    const bytes = Buffer.isBuffer(arg) ? arg : Buffer.from(String(arg));
    return Buffer.concat([int32(bytes.length), bytes]);
  });
  const formats = list(args.map((arg) => int16(Buffer.isBuffer(arg) ? 1 : 0)));
  const names = [string(portal), string(statement)];
  return message('B', ...names, formats, list(values), list(resultFormats.map(int16)));
}

export interface Reply {
  readonly type: string;
  readonly body: Buffer;
}

export function errorFields({ body }: Reply): Record<string, string> {
  const fields = body.toString().split('\0').filter(Boolean);
  return Object.fromEntries(fields.map((field) => [field[0], field.slice(1)]));
}

export function rowValues({ body }: Reply) {
  const values = [];
  for (let at = 2; at < body.length; at += 4 + (values.at(-1)?.length ?? 0)) {
    const length = body.readInt32BE(at);
    values.push(length < 0 ? null : body.subarray(at + 4, at + 4 + length));
  }
  return values;
}

/** A reply in a few words: "D 1,a", "C SELECT 1", "E 42601", "Z I", or its type alone. */
export function summary(reply: Reply) {
  const { type, body } = reply;
  if (type === 'D') return `D ${rowValues(reply).map(String).join()}`;
  if (type === 'E') return `E ${errorFields(reply).C}`;
  return 'CZS'.includes(type) ? `${type} ${body.toString().replaceAll('\0', ' ').trim()}` : type;
}

/** A raw connection to a node's PostgreSQL port, which ends with the current test. */
export class WireClient {
  readonly socket: Socket;
  /** What a cancel request for this connection must carry. */
  key: Buffer = Buffer.alloc(0);
  readonly #chunks: AsyncIterator<Buffer>;
  #unread = Buffer.alloc(0);

  private constructor(socket: Socket) {
    this.socket = socket;
    this.#chunks = socket[Symbol.asyncIterator]();
  }

  static async open(node: LocalNode) {
    const socket = connect({ host: LOOPBACK, port: node.pgPort, noDelay: true });
    onTestFinished(() => void socket.destroy());
    await once(socket, 'connect');
    return new WireClient(socket.on('error', () => undefined));
  }

  static async logIn(node: LocalNode) {
    const client = await WireClient.open(node);
    const replies = await client.send(startUp()).until('Z');
    client.key = replies.find(({ type }) => type === 'K')!.body;
    return client;
  }

  send(...messages: Buffer[]) {
    this.socket.write(Buffer.concat(messages));
    return this;
  }

  /** Sends the messages, and summarizes the replies up to ReadyForQuery. */
  async roundTrip(...messages: Buffer[]) {
    return (await this.send(...messages).until('Z')).map(summary);
  }

  /** The replies up to the first of the type, or to the end of the connection. */
  async until(lastType?: string) {
    const replies: Reply[] = [];
    for (let header; (header = await this.read(5));) {
      const body = await this.read(header.readInt32BE(1) - 4);
      if (!body) break;
      replies.push({ type: header.toString('latin1', 0, 1), body });
      if (replies.at(-1)!.type === lastType) break;
    }
    return replies;
  }

  /** Undefined if the connection ends first. */
  async read(size: number) {
    while (this.#unread.length < size) {
      const next = await this.#chunks.next().catch(() => undefined);
      if (!next || next.done) return undefined;
      this.#unread = Buffer.concat([this.#unread, next.value]);
    }
    const bytes = this.#unread.subarray(0, size);
    this.#unread = this.#unread.subarray(size);
    return bytes;
  }
}
