import { parseNumeric, roundNumeric, SqlError } from '../../../values/index.js';
import type { WireReader } from '../wire/wire-reader.js';
import type { WireWriter } from '../wire/wire-writer.js';

const GROUP_DIGITS = 4;
const GROUP_BASE = 10 ** GROUP_DIGITS;
const POSITIVE = 0x0000;
const NEGATIVE = 0x4000;
const MAX_SCALE = 0x3fff;

/**
 * Digits in base 10,000, without zero groups at either end. The first stands for 10,000 to the
 * power of the weight, and the scale is the number of decimal digits after the point.
 *
 *     count: uint16 | weight: int16 | sign: uint16 | scale: uint16 | groups: uint16 each
 */
export function writeNumeric(out: WireWriter, value: string): void {
  const isNegative = value.startsWith('-');
  const [whole = '', fraction = ''] = value.slice(isNegative ? 1 : 0).split('.');
  const wholeGroups = Math.ceil(whole.length / GROUP_DIGITS);
  const digits = whole.padStart(wholeGroups * GROUP_DIGITS, '0') + fraction;
  const groups: number[] = [];
  for (let at = 0; at < digits.length; at += GROUP_DIGITS) {
    groups.push(Number(digits.slice(at, at + GROUP_DIGITS).padEnd(GROUP_DIGITS, '0')));
  }
  const first = groups.findIndex((group) => group > 0);
  const kept = first < 0 ? [] : groups.slice(first, groups.findLastIndex((group) => group > 0) + 1);
  out.int16(kept.length);
  out.int16(first < 0 ? 0 : wholeGroups - 1 - first);
  out.int16(isNegative ? NEGATIVE : POSITIVE);
  out.int16(fraction.length);
  for (const group of kept) out.int16(group);
}

export function readNumeric(input: WireReader): string {
  const count = input.uint16();
  const weight = input.int16();
  const sign = input.uint16();
  const scale = input.uint16();
  if (sign !== POSITIVE && sign !== NEGATIVE) {
    throw new SqlError('outOfRange', 'A numeric value cannot be NaN or infinite');
  }
  if (scale > MAX_SCALE) throw input.malformed('its scale is out of range');
  let digits = '0';
  for (let index = 0; index < count; index++) {
    const group = input.uint16();
    if (group >= GROUP_BASE) throw input.malformed('a digit is out of range');
    digits += String(group).padStart(GROUP_DIGITS, '0');
  }
  const exponent = (weight + 1 - count) * GROUP_DIGITS;
  const exact = parseNumeric(`${sign === NEGATIVE ? '-' : ''}${digits}e${exponent}`);
  return roundNumeric(exact, scale, 'truncate');
}
