import pg from 'pg';
import { onTestFinished } from 'vitest';
import { type LocalNode, LOOPBACK } from '../../chaos/index.js';

/** A `pg` client that is closed when the current test ends. */
export async function connectPg(node: LocalNode, config: pg.ClientConfig = {}) {
  const address = { host: LOOPBACK, port: node.pgPort };
  const client = new pg.Client({ ...address, user: 'crate', database: 'doc', ...config });
  // A killed node also fails the client's queries, which is where a test sees it.
  client.on('error', () => undefined);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}
