import { invalidValue, type Value } from '../../../values/index.js';
import { decodeUtf8 } from '../../flow/utf8.js';

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** Reads (1,"a b",) as texts, where nothing stands for NULL. */
export function parseRecordLiteral(literal: string): Value[] {
  const text = literal.trim();
  if (!text.startsWith('(')) throw invalidValue(literal, 'record');
  const fields: Value[] = [];
  let field: string | undefined;
  let isQuoted = false;
  for (let at = 1; at < text.length; at++) {
    const character = text[at]!;
    if (!isQuoted && (character === ',' || character === ')')) {
      fields.push(field ?? null);
      field = undefined;
      if (character === ',') continue;
      if (at === text.length - 1) return fields;
      break;
    }
    field ??= '';
    const escapes = character === '\\' || (isQuoted && text.startsWith('""', at));
    if (escapes) field += text.charAt(++at);
    else if (character === '"') isQuoted = !isQuoted;
    else field += character;
  }
  throw invalidValue(literal, 'record');
}

/** Cuts the text of an array, {a,b,c}, into those of shorter ones: {a,b} and {c}. */
export function* splitArrayLiteral(bytes: Buffer, sliceBytes: number): Generator<string> {
  let opener = '';
  let start = 0;
  for (let cut; (cut = findCut(bytes, start, sliceBytes)) !== undefined; start = cut + 1) {
    yield `${opener}${decodeUtf8(bytes, start, cut)}}`;
    opener = '{';
  }
  yield opener + decodeUtf8(bytes, start);
}

/** The first comma between two elements that lies at least a slice past the start. */
function findCut(bytes: Buffer, start: number, sliceBytes: number): number | undefined {
  let depth = start === 0 ? 0 : 1;
  let isQuoted = false;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at]!;
    if (byte === BACKSLASH) at++;
    else if (byte === QUOTE) isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if (byte === OPEN_BRACE) depth++;
    else if (byte === CLOSE_BRACE && --depth === 0) return undefined;
    else if (byte === COMMA && depth === 1 && at - start >= sliceBytes) return at;
  }
  return undefined;
}
