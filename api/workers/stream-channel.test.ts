import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { SqlError } from '../../values/index.js';
import { type ChannelHandler, StreamChannel } from './stream-channel.js';

function connect(handler: ChannelHandler<number>) {
  const caller: StreamChannel<number, number> = new StreamChannel(
    (message) => void setImmediate(() => server.receive(structuredClone(message))),
    handler,
  );
  const server: StreamChannel<number, number> = new StreamChannel(
    (message) => void setImmediate(() => caller.receive(structuredClone(message))),
    handler,
  );
  return caller;
}

function counter() {
  const state = { produced: 0, closed: false };
  async function* handler(limit: number) {
    try {
      while (state.produced < limit) yield await nextTurn(state.produced++);
      throw new SqlError('outOfRange', 'No more numbers');
    } finally {
      state.closed = true;
    }
  }
  return { state, channel: connect(handler) };
}

test('items arrive in order, and then the error', async () => {
  const items: number[] = [];
  const read = async () => {
    for await (const item of counter().channel.call<number>(9)) items.push(item);
  };
  await expect(read()).rejects.toMatchObject({ kind: 'outOfRange', message: 'No more numbers' });
  expect(items).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
});

test('a handler runs only a little ahead, and ends when the caller leaves', async () => {
  const { state, channel } = counter();
  for await (const item of channel.call<number>(Infinity)) {
    for (let turn = 0; turn < 10; turn++) await nextTurn();
    expect(state.produced).toBeLessThanOrEqual(item + 4);
    if (item === 5) break;
  }
  await vi.waitUntil(() => state.closed);
  expect(channel.openCalls).toBe(0);
});

test('a call that waits ends on its signal, or when the other thread is gone', async () => {
  const channel = connect(() => ({
    [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => undefined) }),
  }));
  const controller = new AbortController();
  const aborted = channel.call(0, controller.signal)[Symbol.asyncIterator]().next();
  const orphaned = channel.call(0)[Symbol.asyncIterator]().next();
  controller.abort(new SqlError('cancelled', 'Enough'));
  await expect(aborted).rejects.toThrow('Enough');
  channel.fail(new SqlError('outOfMemory', 'The thread died'));
  await expect(orphaned).rejects.toThrow('The thread died');
});
