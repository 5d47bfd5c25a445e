import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import type { Server, ServerOptions } from '../server.js';
import { PgConnection } from './pg-connection.js';

export async function startPgServer(options: ServerOptions): Promise<Server> {
  const connections = new Map<string, PgConnection>();
  const cancel = (key: Buffer): void => connections.get(key.toString('hex'))?.cancel();

  const listener = createServer({ noDelay: true, keepAlive: true }, (socket) => {
    const connection = new PgConnection(socket, options);
    const key = connection.key.toString('hex');
    connections.set(key, connection);
    socket.on('close', () => connections.delete(key));
    void connection.serve(cancel);
  });
  await once(listener.listen(options.port, options.host), 'listening');
  listener.on('error', (err) => options.logger.warn({ err }, 'Could not accept a connection'));

  return {
    port: (listener.address() as AddressInfo).port,
    async close(graceMs) {
      const cutOff = setTimeout(() => {
        for (const connection of connections.values()) connection.destroy();
      }, graceMs);
      for (const connection of connections.values()) connection.shutDown();
      await once(listener.close(), 'close');
      clearTimeout(cutOff);
    },
  };
}
