import { linkedAbort } from '../../linked-abort.js';

type Open<Item> = (signal: AbortSignal) => AsyncIterable<Item>;

type Arrival<Item> =
  | { readonly source: AsyncIterator<Item>; readonly result: IteratorResult<Item> }
  | { readonly error: unknown };

/** The items of several streams as they come. Each is read only one item ahead. */
export function mergeStreams<Item>(
  opens: readonly Open<Item>[],
  signal: AbortSignal,
): AsyncIterable<Item> {
  return opens.length === 1 ? opens[0]!(signal) : mergeSeveral(opens, signal);
}

async function* mergeSeveral<Item>(
  opens: readonly Open<Item>[],
  outer: AbortSignal,
): AsyncIterable<Item> {
  const link = linkedAbort(outer);
  const running = new Set(opens.map((open) => open(link.signal)[Symbol.asyncIterator]()));
  const arrivals: Arrival<Item>[] = [];
  let wake: (() => void) | undefined;
  const arrive = (arrival: Arrival<Item>): void => {
    arrivals.push(arrival);
    wake?.();
  };
  const pull = (source: AsyncIterator<Item>): void => {
    source.next().then(
      (result) => arrive({ source, result }),
      (error: unknown) => arrive({ error }),
    );
  };
  try {
    running.forEach(pull);
    while (running.size > 0) {
      if (arrivals.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      const arrival = arrivals.shift()!;
      if ('error' in arrival) throw arrival.error;
      if (arrival.result.done) {
        running.delete(arrival.source);
      } else {
        pull(arrival.source);
        yield arrival.result.value;
      }
    }
  } finally {
    if (running.size > 0) link.abort();
    link.release();
    await Promise.allSettled([...running].map(async (source) => source.return?.()));
  }
}
