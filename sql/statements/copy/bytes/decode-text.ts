import { isUtf8 } from 'node:buffer';
import { SqlError } from '../../../../values/index.js';
import { ByteStream } from './byte-stream.js';

const SAMPLE_BYTES = 2 ** 20;
const REPLACEMENT = '\ufffd';
const NEVER_IN_UTF8 = 0xff;

/** Longer ones first, since that of UTF-16 starts that of UTF-32. */
const BYTE_ORDER_MARKS = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
] as const;

export const ENCODING_ADVICE =
  "Name the file's encoding, such as WITH (encoding = 'windows-1252') for Western European Windows";

/**
 * The text as UTF-8, without a byte-order mark, which overrules `encoding`. Bytes that mean nothing
 * come out as invalid UTF-8, so that the lines that hold them can be rejected.
 */
export async function decodeText(
  stream: ByteStream,
  encoding: string | undefined,
): Promise<ByteStream> {
  const sample = await stream.peek(SAMPLE_BYTES);
  const start = sample.toString('latin1', 0, 4);
  const [mark = '', marked] = BYTE_ORDER_MARKS.find(([bytes]) => start.startsWith(bytes)) ?? [];
  stream.drop(mark.length);
  const name = marked ?? encoding ?? unmarkedEncoding(sample);
  return /^utf-?8$/i.test(name) ? stream : new ByteStream(transcode(stream, name));
}

/** Code pages cannot be told apart with certainty, so none is guessed. */
function unmarkedEncoding(sample: Buffer): string {
  if (sample[0] && sample[1] === 0) return 'utf-16le';
  if (sample[0] === 0 && sample[1]) return 'utf-16be';
  if (isUtf8(sample)) return 'utf-8';
  // As a stream, so that a character that the sample cuts in two does not count.
  const text = new TextDecoder().decode(sample, { stream: true });
  const beyondAscii = text.replace(/[\0-\x7f]+/g, '');
  const invalidCount = beyondAscii.length - beyondAscii.replaceAll(REPLACEMENT, '').length;
  if (invalidCount * 4 <= beyondAscii.length) return 'utf-8';
  const line = text.slice(0, text.indexOf(REPLACEMENT)).split(/\r\n?|\n/).length;
  throw new SqlError('invalidEncoding', `Line ${line} is not valid UTF-8. ${ENCODING_ADVICE}`);
}

async function* transcode(stream: ByteStream, encoding: string): AsyncIterable<Uint8Array> {
  const { default: iconv } = await import('iconv-lite');
  // PostgreSQL says WIN1252.
  const name: string = encoding.replace(/^win(?=\d)/i, 'windows-');
  if (!iconv.encodingExists(name))
    throw new SqlError('invalidSetting', `Unknown encoding "${encoding}". ${ENCODING_ADVICE}`);
  const decoder = iconv.getDecoder(name);
  const toBytes = /^u(tf|cs)/i.test(name) ? (text: string) => Buffer.from(text) : markUndecodable;
  let heldBack = '';
  for await (const block of stream) {
    const text = heldBack + decoder.write(Buffer.from(block));
    heldBack = /[\ud800-\udbff]/.exec(text.slice(-1))?.[0] ?? '';
    yield toBytes(text.slice(0, text.length - heldBack.length));
  }
  yield toBytes(heldBack + (decoder.end() ?? ''));
}

/** No code page has the replacement character, so it stands for bytes that could not be decoded. */
function markUndecodable(text: string): Uint8Array {
  const bytes = Buffer.from(text);
  for (let at = bytes.indexOf(REPLACEMENT); at >= 0; at = bytes.indexOf(REPLACEMENT, at))
    bytes[at] = NEVER_IN_UTF8;
  return bytes;
}
