import { SqlError } from '../../../values/index.js';
import { MAX_REQUEST_BYTES } from '../../flow/request-budget.js';
import type { Header } from './message-framer.js';
import { ProtocolViolation } from './wire-errors.js';
import { WireReader } from './wire-reader.js';

export type Format = 'text' | 'binary';

export interface ParseMessage {
  readonly kind: 'parse';
  readonly name: string;
  readonly text: string;
  readonly parameterOids: readonly number[];
}

export interface BindMessage {
  readonly kind: 'bind';
  readonly portal: string;
  readonly statement: string;
  readonly parameterFormats: readonly Format[];
  readonly parameters: readonly (Buffer | null)[];
  readonly resultFormats: readonly Format[];
}

export interface ExecuteMessage {
  readonly kind: 'execute';
  readonly portal: string;
  readonly maxRows: number;
}

export interface Target {
  readonly target: 'statement' | 'portal';
  readonly name: string;
}

export type ExtendedMessage =
  | ParseMessage
  | BindMessage
  | ExecuteMessage
  | ({ readonly kind: 'describe' } & Target)
  | ({ readonly kind: 'close' } & Target);

export type FrontendMessage =
  | ExtendedMessage
  | { readonly kind: 'query'; readonly text: string }
  | { readonly kind: 'sync' }
  | { readonly kind: 'flush' }
  | { readonly kind: 'terminate' }
  /** Well framed, but it can only be answered with an error. */
  | { readonly kind: 'refused'; readonly error: SqlError; readonly endsRoundTrip: boolean }
  /** Part of a COPY that is over, which the protocol says to ignore. */
  | { readonly kind: 'stray' };

/** PostgreSQL's own limit for the messages that carry no statement and no values. */
const SMALL_MESSAGE_BYTES = 10_000;

const MESSAGE_TYPES: Record<
  string,
  readonly [name: string, maxBytes: number, read: (body: WireReader) => FrontendMessage] | undefined
> = {
  Q: ['Query', MAX_REQUEST_BYTES, (body) => ({ kind: 'query', text: body.string() })],
  P: ['Parse', MAX_REQUEST_BYTES, readParse],
  B: ['Bind', MAX_REQUEST_BYTES, readBind],
  E: ['Execute', SMALL_MESSAGE_BYTES, readExecute],
  D: ['Describe', SMALL_MESSAGE_BYTES, (body) => readTarget('describe', body)],
  C: ['Close', SMALL_MESSAGE_BYTES, (body) => readTarget('close', body)],
  S: ['Sync', 0, () => ({ kind: 'sync' })],
  H: ['Flush', 0, () => ({ kind: 'flush' })],
  X: ['Terminate', 0, () => ({ kind: 'terminate' })],
  F: ['FunctionCall', SMALL_MESSAGE_BYTES, readFunctionCall],
  d: ['CopyData', MAX_REQUEST_BYTES, readStray],
  c: ['CopyDone', 0, readStray],
  f: ['CopyFail', SMALL_MESSAGE_BYTES, readStray],
  '': ['start-up', SMALL_MESSAGE_BYTES, readStray],
};

/** Refuses a message by its header, before any memory goes to its body. */
export function checkHeader({ type, bodyBytes }: Header): void {
  const messageType = MESSAGE_TYPES[type];
  if (!messageType) {
    throw new ProtocolViolation(`Invalid message type ${type.charCodeAt(0)} from the client`);
  }
  const [name, maxBytes] = messageType;
  if (bodyBytes >= 0 && bodyBytes <= maxBytes) return;
  throw new ProtocolViolation(
    `Invalid length of a ${name} message: it has ${bodyBytes} bytes, and the limit is ${maxBytes}`,
  );
}

/** Takes a message whose header has been checked. */
export function decodeMessage(type: string, bytes: Buffer): FrontendMessage {
  const [name, , read] = MESSAGE_TYPES[type]!;
  const body = new WireReader(
    bytes,
    (cause) => new ProtocolViolation(`Invalid ${name} message: ${cause}`),
  );
  try {
    const message = read(body);
    body.end();
    return message;
  } catch (error) {
    if (error instanceof ProtocolViolation) throw error;
    return { kind: 'refused', error: SqlError.from(error), endsRoundTrip: type === 'Q' };
  }
}

function readParse(body: WireReader): ParseMessage {
  const name = body.string();
  const text = body.string();
  return { kind: 'parse', name, text, parameterOids: body.list(() => body.uint32()) };
}

function readBind(body: WireReader): BindMessage {
  return {
    kind: 'bind',
    portal: body.string(),
    statement: body.string(),
    parameterFormats: body.list(() => readFormat(body)),
    parameters: body.list(() => body.value()),
    resultFormats: body.list(() => readFormat(body)),
  };
}

function readFormat(body: WireReader): Format {
  const code = body.int16();
  if (code === 0 || code === 1) return code === 0 ? 'text' : 'binary';
  throw new SqlError('invalidArgument', `Unsupported format code ${code}`);
}

function readExecute(body: WireReader): ExecuteMessage {
  const portal = body.string();
  const maxRows = body.int32();
  return { kind: 'execute', portal, maxRows: maxRows > 0 ? maxRows : Infinity };
}

function readTarget(kind: 'describe' | 'close', body: WireReader): FrontendMessage {
  const letter = String.fromCharCode(body.byte());
  if (letter !== 'S' && letter !== 'P') {
    throw new ProtocolViolation(`Invalid target of a ${kind} message: it must be S or P`);
  }
  return { kind, target: letter === 'S' ? 'statement' : 'portal', name: body.string() };
}

function readFunctionCall(body: WireReader): FrontendMessage {
  body.bytes(body.remainingBytes);
  const error = new SqlError('unsupported', 'FunctionCall messages are not supported; use SELECT');
  return { kind: 'refused', error, endsRoundTrip: true };
}

function readStray(body: WireReader): FrontendMessage {
  body.bytes(body.remainingBytes);
  return { kind: 'stray' };
}

/** No format means text for all, and one format means that format for all. */
export function formatAt(formats: readonly Format[], index: number): Format {
  return formats[formats.length === 1 ? 0 : index] ?? 'text';
}

export function requireFormatCount(formats: readonly Format[], count: number, what: string): void {
  if (formats.length <= 1 || formats.length === count) return;
  throw new SqlError('invalidRequest', `Bind has ${formats.length} formats for ${count} ${what}`);
}
