const ESCAPE = /''|\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|(.))/gs;

const CONTROL_CHARACTERS = new Map([
  ['b', '\b'],
  ['f', '\f'],
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
]);

const LAST_CODE_POINT = 0x10ffff;

/** The value of what stands between the quotes of `E'...'`, unless a Unicode escape is invalid. */
export function decodeEscapes(body: string): string | undefined {
  let value = '';
  let copied = 0;
  for (const match of body.matchAll(ESCAPE)) {
    const decoded = decodeEscape(match);
    if (decoded === undefined) return undefined;
    value += body.slice(copied, match.index) + decoded;
    copied = match.index + match[0].length;
  }
  value += body.slice(copied);
  return /\p{Surrogate}/u.test(value) ? undefined : value;
}

function decodeEscape([, octal, byte, short, long, other]: RegExpExecArray): string | undefined {
  if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8));
  if (other === 'u' || other === 'U') return undefined;
  if (other !== undefined) return CONTROL_CHARACTERS.get(other) ?? other;
  const hexadecimal = byte ?? short ?? long;
  if (hexadecimal === undefined) return "'";
  const code = parseInt(hexadecimal, 16);
  return code > LAST_CODE_POINT ? undefined : String.fromCodePoint(code);
}
