// There is no binary type. Bytes are text: `\x` and hexadecimal digits, or the escape format.
import { hash } from 'node:crypto';
import { blake3 } from '@noble/hashes/blake3';
import { describeValue, SqlError, TEXT } from '../../../values/index.js';
import { scalar } from '../definition.js';
import { textToText } from './characters.js';
import { checkTextLength } from './text-limit.js';

const HEX_PREFIX = '\\x';

interface Encoding {
  readonly write: (bytes: Buffer) => string;
  readonly read: (text: string) => Buffer;
}

function malformed(text: string, encoding: string): SqlError {
  return new SqlError('invalidArgument', `'${describeValue(text)}' is not valid ${encoding}`);
}

// Buffer.from skips what it cannot read, so each reader checks its text first.
function readHex(text: string): Buffer {
  if (text.length % 2 !== 0 || /[^\da-f]/i.test(text)) throw malformed(text, 'hexadecimal');
  return Buffer.from(text, 'hex');
}

function readBase64(text: string): Buffer {
  const compact = text.replace(/\s/g, '');
  const digits = compact.length % 4 === 0 ? compact.replace(/==?$/, '') : compact;
  if (digits.length % 4 === 1 || /[^\da-z+/]/i.test(digits)) throw malformed(text, 'base64');
  return Buffer.from(digits, 'base64');
}

function readEscaped(text: string): Buffer {
  const unescape = (_: string, code: string | undefined): string => {
    if (code === undefined) throw malformed(text, 'in the escape format');
    return code === '\\' ? code : String.fromCharCode(parseInt(code, 8));
  };
  const bytes = Buffer.from(text).toString('latin1');
  return Buffer.from(bytes.replace(/\\(\\|[0-3][0-7]{2})?/g, unescape), 'latin1');
}

function writeEscaped(bytes: Buffer): string {
  const escape = (byte: string): string =>
    `\\${byte === '\\' ? byte : byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return bytes.toString('latin1').replace(/[^ -~]|\\/g, escape);
}

const ENCODINGS = new Map<string, Encoding>([
  ['base64', { read: readBase64, write: (bytes) => bytes.toString('base64') }],
  ['hex', { read: readHex, write: (bytes) => bytes.toString('hex') }],
  ['escape', { read: readEscaped, write: writeEscaped }],
]);

function encodingNamed(name: string): Encoding {
  const encoding = ENCODINGS.get(name.toLowerCase());
  if (encoding) return encoding;
  throw new SqlError(
    'invalidArgument',
    `Unknown encoding '${describeValue(name)}': use base64, hex or escape`,
  );
}

function encode(binary: string, name: string): string {
  const { write } = encodingNamed(name);
  const isHex = binary.startsWith(HEX_PREFIX);
  const encoded = write(isHex ? readHex(binary.slice(HEX_PREFIX.length)) : readEscaped(binary));
  checkTextLength(encoded.length);
  return encoded;
}

function decode(text: string, name: string): string {
  const bytes = encodingNamed(name).read(text);
  checkTextLength(2 * bytes.length);
  return HEX_PREFIX + bytes.toString('hex');
}

export const encodingFunctions = [
  scalar('encode', 'Writes a binary string as `base64`, `hex` or `escape`.', [
    { parameters: [TEXT, TEXT], returns: TEXT, run: encode },
  ]),
  scalar('decode', 'Reads `base64`, `hex` or `escape` into a binary string.', [
    { parameters: [TEXT, TEXT], returns: TEXT, run: decode },
  ]),
  textToText('md5', 'The MD5 hash, in hexadecimal.', (text) => hash('md5', text)),
  textToText('sha1', 'The SHA-1 hash, in hexadecimal.', (text) => hash('sha1', text)),
  textToText('blake3', 'The 256-bit BLAKE3 hash, in hexadecimal.', (text) =>
    Buffer.from(blake3(Buffer.from(text))).toString('hex'),
  ),
];
