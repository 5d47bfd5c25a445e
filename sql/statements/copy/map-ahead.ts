/** Maps up to `width` items at the same time, and gives the results in the items' order. */
export async function* mapAhead<Item, Result>(
  items: AsyncIterable<Item>,
  width: number,
  map: (item: Item) => Promise<Result>,
): AsyncIterable<Result> {
  const pending: Promise<Result>[] = [];
  for await (const item of items) {
    const result = map(item);
    // It is awaited in its turn, unless the caller has left by then.
    result.catch(() => undefined);
    if (pending.push(result) >= width) yield await pending.shift()!;
  }
  for (const result of pending) yield await result;
}
