import type { Pacer } from '../resources/pacer.js';

const STEP_ITEMS = 8192;

type Compare = (left: number, right: number) => number;

/** A stable merge sort, since `Array.sort` would hold its thread for seconds on millions of texts. */
export async function pacedSort(
  items: number[],
  compare: Compare,
  pacer: Pick<Pacer, 'due' | 'pause'>,
): Promise<number[]> {
  if (pacer.due) await pacer.pause();
  if (items.length <= STEP_ITEMS) return items.sort(compare);
  const middle = items.length >>> 1;
  const left = await pacedSort(items.slice(0, middle), compare, pacer);
  const right = await pacedSort(items.slice(middle), compare, pacer);
  const cursor = { left: 0, right: 0 };
  while (cursor.left + cursor.right < items.length) {
    mergeStep(left, right, cursor, items, compare);
    if (pacer.due) await pacer.pause();
  }
  return items;
}

function mergeStep(
  left: readonly number[],
  right: readonly number[],
  cursor: { left: number; right: number },
  merged: number[],
  compare: Compare,
): void {
  const end = Math.min(merged.length, cursor.left + cursor.right + STEP_ITEMS);
  for (let next = cursor.left + cursor.right; next < end; next++) {
    const takesLeft =
      cursor.right === right.length ||
      (cursor.left < left.length && compare(left[cursor.left]!, right[cursor.right]!) <= 0);
    merged[next] = takesLeft ? left[cursor.left++]! : right[cursor.right++]!;
  }
}
