import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { isLoopbackHost } from './address.js';
import type { Connection, ConnectionEvents, Network } from './network.js';

/** A frame is its length, as four bytes with the lowest first, and then that many bytes. */
const HEADER_BYTES = 4;

export const tcpNetwork: Network = {
  async listen({ host, port }, accept) {
    const server = createServer((socket) => accept(new TcpConnection(socket)));
    await once(server.listen(port, host), 'listening');
    // A failed accept loses one connection, which its peer makes again.
    server.on('error', () => undefined);
    return { port: (server.address() as AddressInfo).port, close: () => void server.close() };
  },
  connect: ({ host, port }) => new TcpConnection(connect(port, host)),
  nonce: (length) => randomBytes(length),
};

class TcpConnection implements Connection {
  receivedBytes = 0;
  maxFrameBytes = 0;
  readonly #socket: Socket;
  #events: ConnectionEvents | undefined;
  /** The start of a header, when the rest has not arrived. */
  #partialHeader: Buffer | undefined;
  #partialFrame: { readonly bytes: Buffer; filled: number } | undefined;

  constructor(socket: Socket) {
    this.#socket = socket.setNoDelay(true);
    socket.on('data', (chunk: Buffer) => this.#read(chunk));
    socket.on('error', (error: NodeJS.ErrnoException) => this.#fail(error.code ?? error.message));
    socket.on('end', () => this.#fail('the peer closed the connection'));
  }

  get loopback(): boolean {
    return isLoopbackHost(this.#socket.remoteAddress ?? '');
  }

  get queuedBytes(): number {
    return this.#socket.writableLength;
  }

  attach(events: ConnectionEvents): void {
    this.#events = events;
  }

  send(frame: Uint8Array): void {
    const socket = this.#socket;
    if (socket.destroyed) return;
    // The frames of one turn share a system call.
    if (socket.writableCorked === 0) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    const header = Buffer.allocUnsafe(HEADER_BYTES);
    header.writeUInt32LE(frame.length);
    socket.write(header);
    socket.write(frame);
  }

  close(): void {
    this.#events = undefined;
    this.#socket.uncork();
    this.#socket.destroy();
  }

  #fail(reason: string): void {
    const events = this.#events;
    this.close();
    events?.closed(reason);
  }

  #read(chunk: Buffer): void {
    this.receivedBytes += chunk.length;
    let rest = this.#partialHeader ? Buffer.concat([this.#partialHeader, chunk]) : chunk;
    this.#partialHeader = undefined;
    while (rest.length > 0 && !this.#socket.destroyed) {
      if (this.#partialFrame === undefined) {
        if (rest.length < HEADER_BYTES) {
          this.#partialHeader = rest;
          return;
        }
        const length = rest.readUInt32LE();
        if (length > this.maxFrameBytes) {
          this.#fail(`a frame of ${length} bytes is past the limit of ${this.maxFrameBytes}`);
          return;
        }
        // A frame gets memory of its own, so that keeping a small one pins no large chunk.
        this.#partialFrame = { bytes: Buffer.allocUnsafe(length), filled: 0 };
        rest = rest.subarray(HEADER_BYTES);
      }
      const frame = this.#partialFrame;
      const copied = rest.copy(frame.bytes, frame.filled);
      frame.filled += copied;
      rest = rest.subarray(copied);
      if (frame.filled < frame.bytes.length) return;
      this.#partialFrame = undefined;
      this.#events?.frame(frame.bytes);
    }
  }
}
