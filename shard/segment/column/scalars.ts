import { compareText, isValueArray, type Value } from '../../../values/index.js';
import type { Scalar } from '../../scan-request.js';

export function isNumeric(value: Value): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** The order of conditions and statistics. NaN for values of kinds that have no common order. */
export function compareScalars(left: Scalar, right: Scalar): number {
  if (typeof left === 'string') return typeof right === 'string' ? compareText(left, right) : NaN;
  if (typeof left === 'boolean') return typeof right === 'boolean' ? +left - +right : NaN;
  if (!isNumeric(right)) return NaN;
  if (left < right) return -1;
  return left > right ? 1 : +Number.isNaN(left) - +Number.isNaN(right);
}

/** Visits a value or, however deep they lie, the elements of an array. It leaves out NULL. */
export function forEachLeaf(value: Value, visit: (leaf: NonNullable<Value>) => void): void {
  if (isValueArray(value)) for (const element of value) forEachLeaf(element, visit);
  else if (value !== null) visit(value);
}
