import { parse as parseLossless } from 'lossless-json';
import { narrowInteger, type Value } from '../../values/index.js';

export interface SqlRequest {
  readonly stmt: string;
  readonly args?: readonly unknown[];
  readonly bulk_args?: readonly (readonly unknown[])[];
}

export interface ReplyError {
  readonly message: string;
  readonly code: number;
}

/** The body of a successful reply. A bulk request has `results` in place of rows and a count. */
export interface SqlReply {
  readonly cols: string[];
  readonly rows: Value[][];
  readonly rowcount: number;
  readonly duration: number;
  readonly results?: { readonly rowcount: number; readonly error?: ReplyError }[];
}

/** The node answered, with an error. */
export class SqlReplyError extends Error {
  readonly status: number;
  readonly code: number;

  constructor(status: number, { message, code }: ReplyError) {
    super(message);
    this.name = 'SqlReplyError';
    this.status = status;
    this.code = code;
  }
}

/** Posts to `/_sql`. Integers past 2^53 come back as bigints. */
export async function postSql(
  nodeUrl: string,
  request: SqlRequest,
  signal?: AbortSignal,
): Promise<SqlReply> {
  const body = JSON.stringify(request, (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  const response = await fetch(`${nodeUrl}/_sql`, { method: 'POST', body, signal });
  const reply = parseExact(await response.text());
  if (response.ok) return reply as SqlReply;
  throw new SqlReplyError(response.status, (reply as { error: ReplyError }).error);
}

function parseExact(text: string): unknown {
  if (!/(?<![.\d])\d{16}/.test(text)) return JSON.parse(text);
  return parseLossless(text, null, (digits) =>
    /^-?\d+$/.test(digits) ? narrowInteger(BigInt(digits)) : Number(digits),
  );
}
