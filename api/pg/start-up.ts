import type { Session } from '../../sql/index.js';
import { DIALECT_VERSION, PRODUCT_VERSION, SqlError } from '../../values/index.js';
import { writeNegotiateVersion } from './wire/backend-messages.js';
import type { Inbox } from './wire/inbox.js';
import type { Outbox } from './wire/outbox.js';
import { ProtocolViolation } from './wire/wire-errors.js';
import { WireReader } from './wire/wire-reader.js';

const PROTOCOL_3_0 = 3 << 16;
const CANCEL_REQUEST = 80877102;
const SSL_REQUEST = 80877103;
const GSS_REQUEST = 80877104;
const PROTOCOL_OPTION = '_pq_.';

/** How values are written, which no client can change. Reporting them tells it so. */
export const FIXED_PARAMETERS = {
  server_version: '14.0',
  crate_version: DIALECT_VERSION,
  flotilla_version: PRODUCT_VERSION,
  server_encoding: 'UTF8',
  client_encoding: 'UTF8',
  DateStyle: 'ISO, MDY',
  IntervalStyle: 'postgres',
  TimeZone: 'UTC',
  integer_datetimes: 'on',
  standard_conforming_strings: 'on',
};

const NOT_SETTINGS = new Set(
  ['user', 'database', 'options', ...Object.keys(FIXED_PARAMETERS)].map((name) =>
    name.toLowerCase(),
  ),
);

export type StartUp =
  | { readonly kind: 'cancel'; readonly key: Buffer }
  | { readonly kind: 'session'; readonly parameters: ReadonlyMap<string, string> };

/** Declines encryption and newer versions of the protocol, until the client says what it wants. */
export async function negotiate(inbox: Inbox, out: Outbox): Promise<StartUp> {
  const offers = new Set([SSL_REQUEST, GSS_REQUEST]);
  for (;;) {
    const packet = new WireReader(
      (await inbox.next(false)).body,
      (cause) => new ProtocolViolation(`Invalid start-up packet: ${cause}`),
    );
    const code = packet.int32();
    if (code === CANCEL_REQUEST)
      return { kind: 'cancel', key: packet.bytes(packet.remainingBytes) };
    if (!offers.delete(code))
      return { kind: 'session', parameters: readParameters(packet, code, out) };
    packet.end();
    out.text('N');
    out.flush();
  }
}

function readParameters(packet: WireReader, version: number, out: Outbox): Map<string, string> {
  if (version >>> 16 !== PROTOCOL_3_0 >>> 16) {
    const name = `${version >>> 16}.${version & 0xffff}`;
    throw new SqlError('unsupported', `Protocol ${name} is not supported; this server speaks 3.0`);
  }
  const parameters = new Map<string, string>();
  const unknownOptions: string[] = [];
  for (let name = packet.string(); name !== ''; name = packet.string()) {
    const value = packet.string();
    if (name.startsWith(PROTOCOL_OPTION)) unknownOptions.push(name);
    else parameters.set(name, value);
  }
  packet.end();
  if (version !== PROTOCOL_3_0 || unknownOptions.length > 0) {
    writeNegotiateVersion(out, PROTOCOL_3_0, unknownOptions);
  }
  return parameters;
}

/** As in PostgreSQL, a parameter of its own wins over the same one in `options`. */
export function applySettings(session: Session, parameters: ReadonlyMap<string, string>): void {
  for (const [name, value] of [...parseOptions(parameters.get('options') ?? ''), ...parameters]) {
    if (name === 'replication') {
      throw new SqlError('unsupported', "PostgreSQL's replication protocol is not supported");
    }
    if (!NOT_SETTINGS.has(name.toLowerCase())) session.set(name.toLowerCase(), value);
  }
}

/** Reads `-c name=value` and `--name=value`. A backslash makes the next character literal. */
export function parseOptions(options: string): [name: string, value: string][] {
  const words = options.match(/(?:\\.|[^\s\\])+/gs) ?? [];
  const settings: [string, string][] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const flag = word === '-c' ? word + (words.shift() ?? '') : word;
    const match = /^-[c-]([^=]+)=(.*)$/s.exec(flag.replace(/\\(.)/gs, '$1'));
    if (!match) {
      throw new SqlError('invalidSetting', `Invalid option "${flag}": write it as -c name=value`);
    }
    settings.push([match[1]!.replaceAll('-', '_'), match[2]!]);
  }
  return settings;
}
