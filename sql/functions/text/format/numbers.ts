import { roundNumeric } from '../../../../values/index.js';
import type { Specifier } from './template.js';

const DEFAULT_PRECISION = 6;

/** Rounds digits, which have no sign, to a number of significant ones: `1.50` and its exponent. */
function scientific(digits: string, significant: number): [mantissa: string, exponent: number] {
  const [whole = '', fraction = ''] = digits.split('.');
  const first = (whole + fraction).search(/[1-9]/);
  if (first < 0) return [roundNumeric('0', significant - 1), 0];
  const kept = (whole + fraction).slice(first, first + significant + 1);
  const mantissa = roundNumeric(`${kept.charAt(0)}.${kept.slice(1)}0`, significant - 1);
  const exponent = whole.length - 1 - first;
  return mantissa.startsWith('10')
    ? [roundNumeric('1', significant - 1), exponent + 1]
    : [mantissa, exponent];
}

function withExponent([mantissa, exponent]: [string, number]): string {
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function writeMagnitude(digits: string, conversion: string, precision: number): string {
  if (conversion === 'd') return digits;
  if (conversion === 'f') return roundNumeric(digits, precision);
  if (conversion === 'e') return withExponent(scientific(digits, precision + 1));
  const significant = Math.max(precision, 1);
  const rounded = scientific(digits, significant);
  const [, exponent] = rounded;
  const isPlain = exponent >= -4 && exponent < significant;
  return isPlain ? roundNumeric(digits, significant - 1 - exponent) : withExponent(rounded);
}

function groupThousands(whole: string): string {
  const lead = whole.length % 3 || 3;
  return whole.slice(0, lead) + whole.slice(lead).replace(/.../g, ',$&');
}

function zeroFilled(prefix: string, digits: string, suffix: string, specifier: Specifier): string {
  const width = specifier.flags.includes('0') ? specifier.width : 0;
  return prefix + digits.padStart(width - prefix.length - suffix.length, '0') + suffix;
}

/** `%d`, `%e`, `%f` and `%g`, of a number in plain decimal digits. Halves round away from zero. */
export function formatDecimal(number: string, specifier: Specifier): string {
  const { flags, conversion, precision = DEFAULT_PRECISION } = specifier;
  const negative = number.startsWith('-');
  const plain = writeMagnitude(number.slice(Number(negative)), conversion.toLowerCase(), precision);
  const digits = flags.includes(',') ? plain.replace(/^\d+/, groupThousands) : plain;
  if (negative && flags.includes('(')) return zeroFilled('(', digits, ')', specifier);
  return zeroFilled(negative ? '-' : (/[+ ]/.exec(flags)?.[0] ?? ''), digits, '', specifier);
}

/** `%o` and `%x`, of an integer's bits. */
export function formatBits(bits: bigint, specifier: Specifier): string {
  const [radix, prefix] = specifier.conversion === 'o' ? [8, '0'] : [16, '0x'];
  return zeroFilled(
    specifier.flags.includes('#') ? prefix : '',
    bits.toString(radix),
    '',
    specifier,
  );
}
