// JSON does not tell 20.0 from 20, so a column that is guessed to be BIGINT may turn out not to be.
// Both types store a safe integer alike, so it can become DOUBLE PRECISION without being rewritten.
import { describeValue, isValueArray, SqlError, type Value } from '../../values/index.js';

/** The one of the two types that can hold the numbers in the value, or undefined if both can. */
export function typeNeededBy(value: Value | undefined): 'bigint' | 'double' | undefined {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? undefined : 'double';
  if (typeof value === 'bigint') return 'bigint';
  if (typeof value === 'string') {
    const number = Number(value);
    if (Number.isNaN(number) || Number.isSafeInteger(number)) return undefined;
    return /^\s*[-+]?\d+\s*$/.test(value) ? 'bigint' : 'double';
  }
  if (!isValueArray(value)) return undefined;
  for (const element of value) {
    const needed = typeNeededBy(element);
    if (needed) return needed;
  }
  return undefined;
}

/** Nobody chose a guessed type, so nobody has agreed to its cutting or rounding a number. */
export function refuseLoss(
  label: string,
  kind: 'bigint' | 'double',
  value: Value | undefined,
): void {
  if (isValueArray(value)) return value.forEach((element) => refuseLoss(label, kind, element));
  if ((typeNeededBy(value) ?? kind) === kind || (kind === 'double' && survivesAsDouble(value!)))
    return;
  const problem =
    kind === 'bigint'
      ? 'is no integer, and the column holds integers too large for double precision'
      : 'would be rounded, since the column holds fractions and so is of double precision';
  throw new SqlError('invalidCast', `Column ${label}: ${describeValue(value!)} ${problem}`);
}

/** Programs print large doubles as integers, whose last digits are zeros and not the exact ones. */
function survivesAsDouble(value: Value): boolean {
  const integer = BigInt(value as bigint | string);
  const double = Number(integer);
  return Number.isFinite(double) && (BigInt(double) === integer || `${double}` === `${integer}`);
}
