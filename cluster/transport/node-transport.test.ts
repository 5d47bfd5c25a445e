import { describe, expect, test } from 'vitest';
import { seededRandom, SimulatedClock } from '../../raft/testing/index.js';
import { NO_BYTES, silentLogger, SqlError } from '../../values/index.js';
import { HandshakeFrame } from './generated/frames.js';
import { RAFT_QUEUE_BYTES, STREAM_WINDOW_BYTES } from './limits.js';
import { MemoryNetwork } from './memory-network.js';
import { NodeTransport } from './node-transport.js';

const SECRET = 'a secret of some length';

/** Two nodes on a network in memory, of which the first has dialled the second. */
async function pair(ofA = {}, ofB = {}, subnet = '127.0.0') {
  const clock = new SimulatedClock();
  const network = new MemoryNetwork(clock, seededRandom(1));
  const reasons: string[] = [];
  const sentByA: Uint8Array[] = [];
  const logger = {
    ...silentLogger,
    warn: (details: object) => reasons.push(JSON.stringify(details)),
  };
  const start = async (node: string, host: string, { clusterId = 'one', ...options }) => {
    const own = network.startProcess(host);
    const connect: typeof own.connect = (address) => {
      const connection = own.connect(address);
      const send = connection.send.bind(connection);
      connection.send = (frame, expendable) => {
        if (node === 'a' && sentByA.length < 4) sentByA.push(frame);
        send(frame, expendable);
      };
      return connection;
    };
    const defaults = { clusterName: 'test', secret: undefined, network: { ...own, connect } };
    const transport = new NodeTransport({ ...defaults, node, clock, logger, ...options });
    transport.clusterId = clusterId;
    await transport.listen({ host, port: 4300 }, { host, port: undefined });
    return transport;
  };
  const hosts = [`${subnet}.1`, `${subnet}.2`] as const;
  const [a, b] = [await start('a', hosts[0], ofA), await start('b', hosts[1], ofB)];
  a.setMembers(new Map([['b', { address: `${hosts[1]}:4300` }]]));
  await clock.advance(1000);
  return { clock, network, hosts, a, b, reasons, sentByA };
}

describe('the handshake', () => {
  test.each([
    ['cluster.name', { clusterName: 'other' }, {}, '127.0.0'],
    ['different clusters', { clusterId: 'two' }, {}, '127.0.0'],
    ['need a cluster.secret', {}, {}, '10.0.0'],
    ['same cluster.secret', { secret: `${SECRET}!` }, { secret: SECRET }, '10.0.0'],
    ['same cluster.secret', {}, { secret: SECRET }, '127.0.0'],
    ['same cluster.secret', { secret: SECRET }, {}, '127.0.0'],
  ])('refuses case %#, and each end says once: %s', async (reason, ofA, ofB, subnet) => {
    const { a, b, reasons } = await pair(ofA, ofB, subnet);
    expect([a.isAlive('b'), b.isAlive('a')]).toEqual([false, false]);
    expect(reasons).toEqual([expect.stringContaining(reason), expect.stringContaining(reason)]);
  });

  test('accepts the secret off loopback, but not a recorded proof or another version', async () => {
    const secret = { secret: SECRET };
    const { clock, network, hosts, b, sentByA } = await pair(secret, secret, '10.0.0');
    expect(b.isAlive('a')).toBe(true);
    const lastAnswerTo = async (...frames: Uint8Array[]) => {
      const connection = network.startProcess('10.0.0.3').connect({ host: hosts[1], port: 4300 });
      let answer: HandshakeFrame | undefined;
      connection.maxFrameBytes = 1000;
      connection.attach({ frame: (bytes) => (answer = HandshakeFrame.decode(bytes)), closed() {} });
      for (const frame of frames) connection.send(frame);
      await clock.advance(10);
      return answer?.kind === 'rejection' && answer.reason;
    };
    const [hello, , proof] = sentByA;
    expect(await lastAnswerTo(hello!, proof!)).toContain('cluster.secret');
    const newer = { ...HandshakeFrame.decode(hello!), oldestVersion: 2, newestVersion: 3 };
    expect(await lastAnswerTo(HandshakeFrame.encode(newer))).toContain('protocol version 1');
  });
});

describe.each(['a', 'b'])('a call from a to %s', (target) => {
  async function endless() {
    const parts = await pair();
    const handler = { produced: 0, ended: false, signal: undefined as AbortSignal | undefined };
    parts[target as 'a' | 'b'].handle('count', async function* (_request, { signal }) {
      handler.signal = signal;
      try {
        for (;;) yield await Promise.resolve(new Uint8Array(2 ** 16).fill(handler.produced++));
      } finally {
        handler.ended = true;
      }
    });
    return { ...parts, handler };
  }

  test('is produced only as fast as it is read, until the reader leaves', async () => {
    const { clock, a, handler } = await endless();
    const chunks = a.stream(target, 'count', NO_BYTES)[Symbol.asyncIterator]();
    for (let read = 0; read < 100; read++)
      expect((await clock.run(chunks.next())).value[0]).toBe(read);
    await clock.advance(5000);
    expect(handler.produced).toBeLessThanOrEqual(100 + STREAM_WINDOW_BYTES / 2 ** 16);
    await chunks.return!();
    await clock.runUntil(() => handler.ended);
    expect(handler.signal!.aborted).toBe(true);
  });

  test('is cancelled by its signal, even while nobody reads', async () => {
    const { clock, a, handler } = await endless();
    const controller = new AbortController();
    const chunks = a.stream(target, 'count', NO_BYTES, controller.signal)[Symbol.asyncIterator]();
    await clock.run(chunks.next());
    controller.abort(new Error('enough'));
    await clock.runUntil(() => handler.ended);
    await expect(chunks.next()).rejects.toThrow('enough');
  });

  test('gets its chunks and then the error, intact', async () => {
    const parts = await pair();
    const position = { line: 2, column: 3, offset: 9 };
    parts[target as 'a' | 'b'].handle('fail', async function* (_request, { from }) {
      yield await Promise.resolve(NO_BYTES);
      throw new SqlError('divisionByZero', `for ${from}`, { position });
    });
    const chunks = parts.a.stream(target, 'fail', NO_BYTES)[Symbol.asyncIterator]();
    expect((await parts.clock.run(chunks.next())).done).toBe(false);
    const error = { kind: 'divisionByZero', message: 'for a', position };
    await expect(parts.clock.run(chunks.next())).rejects.toMatchObject(error);
    await expect(parts.clock.run(parts.a.call(target, 'none', NO_BYTES))).rejects.toMatchObject({
      kind: 'nodeUnavailable',
    });
  });
});

test('a slow call outlives the silence limit, but a one-way partition ends it at both ends', async () => {
  const { clock, network, hosts, a, b } = await pair();
  let handlerSignal: AbortSignal | undefined;
  b.handle('hang', (_request, { signal }) => new Promise(() => (handlerSignal = signal)));
  const call = a.call('b', 'hang', NO_BYTES);
  await clock.advance(10_000);
  expect(handlerSignal!.aborted).toBe(false);
  network.block(hosts[1], hosts[0]);
  await expect(clock.run(call, 2500)).rejects.toMatchObject({ kind: 'nodeUnavailable' });
  await clock.runUntil(() => handlerSignal!.aborted, 100);
  network.heal();
  await clock.runUntil(() => a.isAlive('b') && b.isAlive('a'), 1000);
});

test('packets for a peer that does not read are dropped, not queued', async () => {
  const { clock, network, hosts, a, b } = await pair();
  let received = 0;
  b.onPacket = () => received++;
  network.block(hosts[0], hosts[1]);
  const packet = new Uint8Array(RAFT_QUEUE_BYTES / 4);
  for (let sent = 0; sent < 20; sent++) a.sendPacket('b', packet);
  network.heal();
  await clock.advance(10);
  expect(received).toBe(5);
});
