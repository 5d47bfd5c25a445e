import { type Field, pgTypeOf, SqlError, typeModifierOf } from '../../../values/index.js';
import { type Format, formatAt } from './frontend-messages.js';
import { DetailedError, type ErrorFields } from './wire-errors.js';
import type { WireWriter } from './wire-writer.js';

/** Columns and parameters are counted in 16 bits. */
export const MAX_COUNT = 2 ** 16 - 1;

const BODILESS = {
  parseComplete: '1',
  bindComplete: '2',
  closeComplete: '3',
  noData: 'n',
  portalSuspended: 's',
  emptyQuery: 'I',
} as const;

const STATUS_LETTERS = { idle: 'I', inTransaction: 'T', failed: 'E' } as const;

export type TransactionStatus = keyof typeof STATUS_LETTERS;

/** The commands whose tag ends in a count of rows. INSERT has an object ID before it. */
const COUNTED_COMMANDS = new Set(['SELECT', 'UPDATE', 'DELETE', 'COPY', 'FETCH', 'MOVE']);

export function writeBodiless(out: WireWriter, message: keyof typeof BODILESS): void {
  out.beginMessage(BODILESS[message]);
  out.endMessage();
}

export function writeAuthenticationOk(out: WireWriter): void {
  out.beginMessage('R');
  out.int32(0);
  out.endMessage();
}

export function writeNegotiateVersion(
  out: WireWriter,
  version: number,
  unknownOptions: readonly string[],
): void {
  out.beginMessage('v');
  out.int32(version);
  out.int32(unknownOptions.length);
  for (const option of unknownOptions) out.string(option);
  out.endMessage();
}

export function writeParameterStatus(out: WireWriter, name: string, value: string): void {
  out.beginMessage('S');
  out.string(name);
  out.string(value);
  out.endMessage();
}

export function writeBackendKey(out: WireWriter, key: Uint8Array): void {
  out.beginMessage('K');
  out.bytes(key);
  out.endMessage();
}

export function writeReadyForQuery(out: WireWriter, status: TransactionStatus): void {
  out.beginMessage('Z');
  out.text(STATUS_LETTERS[status]);
  out.endMessage();
}

export function writeParameterDescription(out: WireWriter, oids: readonly number[]): void {
  out.beginMessage('t');
  out.int16(oids.length);
  for (const oid of oids) out.int32(oid);
  out.endMessage();
}

/**
 * For each column:
 *
 *     name | table: int32 | attribute: int16 | type: int32 | size: int16 | modifier: int32 |
 *     format: int16
 */
export function writeRowDescription(
  out: WireWriter,
  columns: readonly Field[] | undefined,
  formats: readonly Format[] = [],
): void {
  if (!columns) return writeBodiless(out, 'noData');
  if (columns.length > MAX_COUNT) {
    throw new SqlError('limitExceeded', `A result may have at most ${MAX_COUNT} columns`);
  }
  out.beginMessage('T');
  out.int16(columns.length);
  columns.forEach(({ name, type }, index) => {
    const { oid, length } = pgTypeOf(type);
    out.string(name);
    out.int32(0);
    out.int16(0);
    out.int32(oid);
    out.int16(length);
    out.int32(typeModifierOf(type));
    out.int16(formatAt(formats, index) === 'binary' ? 1 : 0);
  });
  out.endMessage();
}

export function writeCommandComplete(out: WireWriter, command: string, rowCount: number): void {
  // Clients cannot parse the negative count that stands for an unknown one.
  const count = Math.max(rowCount, 0);
  out.beginMessage('C');
  if (command === 'INSERT') out.string(`INSERT 0 ${count}`);
  else out.string(COUNTED_COMMANDS.has(command) ? `${command} ${count}` : command);
  out.endMessage();
}

export function writeError(out: WireWriter, severity: 'ERROR' | 'FATAL', error: SqlError): void {
  const fields: ErrorFields = error instanceof DetailedError ? error.fields : {};
  writeFields(out, 'E', {
    S: severity,
    V: severity,
    C: error.sqlState,
    M: error.message,
    D: fields.detail,
    P: fields.characterPosition?.toString(),
    R: fields.routine,
  });
}

export function writeNotice(out: WireWriter, message: string): void {
  writeFields(out, 'N', { S: 'NOTICE', V: 'NOTICE', C: '00000', M: message });
}

function writeFields(
  out: WireWriter,
  type: string,
  fields: Record<string, string | undefined>,
): void {
  out.beginMessage(type);
  for (const [letter, value] of Object.entries(fields)) {
    if (value !== undefined) out.string(letter + value);
  }
  out.byte(0);
  out.endMessage();
}
