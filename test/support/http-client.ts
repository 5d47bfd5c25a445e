import { once } from 'node:events';
import { Agent, type IncomingMessage, request, type RequestOptions } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import type { LocalNode } from '../../chaos/index.js';

export type Body = string | Buffer | object;

/** Posts to `/_sql`, with the control over headers and connections that `fetch` does not give. */
export async function startPost(node: LocalNode, body: Body, options: RequestOptions = {}) {
  const outgoing = request(node.url, { method: 'POST', path: '/_sql', ...options });
  onTestFinished(() => void outgoing.destroy());
  outgoing.end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  const [response] = await once(outgoing, 'response');
  outgoing.on('error', () => undefined);
  return response as IncomingMessage;
}

export async function post(node: LocalNode, body: Body, options?: RequestOptions) {
  const response = await startPost(node, body, options);
  const { statusCode: status, headers } = response;
  const content = await text(response);
  const json = headers['content-type']?.includes('json') ? JSON.parse(content) : undefined;
  return { status, headers, text: content, json };
}

/** Requests with this agent share one keep-alive connection. */
export function oneConnection() {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  return agent;
}
