import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { afterEach, expect, test, vi } from 'vitest';
import { systemClock } from '../../raft/index.js';
import { NO_BYTES, silentLogger, SqlError } from '../../values/index.js';
import { NodeTransport } from './node-transport.js';
import { tcpNetwork } from './tcp-network.js';

const HOST = '127.0.0.1';
const SECRET = 'a secret of some length';
const cleanups: (() => unknown)[] = [];
afterEach(() => cleanups.splice(0).forEach((cleanup) => void cleanup()));

const eventually = (condition: () => boolean) =>
  vi.waitUntil(condition, { timeout: 60_000, interval: 5 });

async function start(node: string, port = 0) {
  const options = { clusterName: 'test', secret: SECRET, logger: silentLogger };
  const transport = new NodeTransport({
    ...options,
    node,
    network: tcpNetwork,
    clock: systemClock,
  });
  transport.clusterId = 'cluster';
  transport.handle('echo', (request) => Promise.resolve(request));
  cleanups.push(() => transport.close());
  return {
    transport,
    ...(await transport.listen({ host: HOST, port }, { host: HOST, port: undefined })),
  };
}

async function connected(from: NodeTransport, node: string, address: string) {
  from.setMembers(new Map([[node, { address }]]));
  await eventually(() => from.isAlive(node));
}

async function pair() {
  const [a, b] = await Promise.all([start('a'), start('b')]);
  await connected(a.transport, 'b', b.address);
  return { a, b };
}

/** Passes bytes on in pieces of the given size, until it is told to hold them. */
async function proxyTo(port: number, pieceBytes: number) {
  const sockets: Socket[] = [];
  const forward = (from: Socket, to: Socket) => {
    sockets.push(from.setNoDelay().on('error', () => undefined));
    from.on('data', (chunk) => {
      for (let at = 0; at < chunk.length; at += pieceBytes)
        to.write(chunk.subarray(at, at + pieceBytes));
    });
  };
  const server = createServer((near) => {
    const far = connect(port, HOST);
    forward(near, far);
    forward(far, near);
  });
  await once(server.listen(0, HOST), 'listening');
  cleanups.push(() => [server.close(), sockets.map((socket) => socket.destroy())]);
  const address = `${HOST}:${(server.address() as { port: number }).port}`;
  return { address, hold: () => sockets.forEach((socket) => socket.pause()) };
}

test('calls of any size come back whole, and packets arrive in order', async () => {
  const { a, b } = await pair();
  const bodies = [0, 1, 65_535, 65_536, 9_000_000].map((size) => randomBytes(size));
  const replies = await Promise.all(bodies.map((body) => a.transport.call('b', 'echo', body)));
  expect(replies.map((reply, index) => bodies[index]!.equals(reply))).not.toContain(false);
  const packets: string[] = [];
  b.transport.onPacket = (from, packet) => packets.push(`${from}${packet[0]}`);
  for (const number of [1, 2, 3]) a.transport.sendPacket('b', Uint8Array.of(number));
  await eventually(() => packets.length === 3);
  expect(packets).toEqual(['a1', 'a2', 'a3']);
});

test('a packet does not wait behind bulk data', async () => {
  const { a, b } = await pair();
  const arrivals: string[] = [];
  b.transport.onPacket = () => arrivals.push('packet');
  b.transport.handle('bulk', () => Promise.resolve(Uint8Array.of(arrivals.push('bulk'))));
  const bulk = a.transport.call('b', 'bulk', new Uint8Array(24 * 2 ** 20));
  a.transport.sendPacket('b', Uint8Array.of(1));
  await bulk;
  expect(arrivals).toEqual(['packet', 'bulk']);
});

test('garbage closes only the connection that sent it', async () => {
  const { a, b } = await pair();
  const framed = Buffer.concat([Buffer.of(9, 0, 0, 0), Buffer.alloc(9, 0xff)]);
  for (const garbage of [Buffer.from('GET / HTTP/1.1\r\n\r\n'), framed, Buffer.alloc(64)]) {
    const socket = connect(b.port, HOST).on('error', () => undefined);
    socket.resume().write(garbage);
    await new Promise((closed) => socket.on('close', closed));
  }
  expect([...(await a.transport.call('b', 'echo', Uint8Array.of(7)))]).toEqual([7]);
});

test('a closed peer fails its calls and cancels its handlers, and is found again', async () => {
  const { a, b } = await pair();
  await eventually(() => b.transport.isAlive('a'));
  const signals: AbortSignal[] = [];
  for (const { transport } of [a, b]) {
    transport.handle('hang', (_request, { signal }) => new Promise(() => signals.push(signal)));
  }
  const calls = [a.transport.call('b', 'hang', NO_BYTES), b.transport.call('a', 'hang', NO_BYTES)];
  const outcomes = Promise.all(
    calls.map((call) => call.catch((error: unknown) => SqlError.from(error).kind)),
  );
  await eventually(() => signals.length === 2);
  b.transport.close();
  expect(await outcomes).toEqual(['nodeUnavailable', 'nodeUnavailable']);
  await eventually(() => signals.every(({ aborted }) => aborted));
  await start('b', b.port);
  await eventually(() => a.transport.isAlive('b'));
});

test('frames survive being cut anywhere, and a silent peer is given up', async () => {
  const [a, b] = await Promise.all([start('a'), start('b')]);
  const proxy = await proxyTo(b.port, 3);
  await connected(a.transport, 'b', proxy.address);
  const body = randomBytes(2000);
  expect(body.equals(await a.transport.call('b', 'echo', body))).toBe(true);
  proxy.hold();
  await expect(a.transport.call('b', 'echo', body)).rejects.toThrow('no answer for 2 s');
});

test('a taken port is reported', async () => {
  const { port } = await start('a');
  await expect(start('b', port)).rejects.toMatchObject({ code: 'EADDRINUSE' });
});
