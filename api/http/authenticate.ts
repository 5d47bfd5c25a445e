import type { IncomingMessage } from 'node:http';
import { SUPERUSER } from '../../sql/index.js';
import { SqlError } from '../../values/index.js';
import { requireOwnSite, requireTrustedClient } from '../auth/trust.js';

/** The user that a request is made by. Throws if it must be refused. */
export function authenticate({ headers, socket }: IncomingMessage): string {
  const user = headers.authorization === undefined ? SUPERUSER : basicUser(headers.authorization);
  requireTrustedClient(user, socket.remoteAddress ?? 'an unknown address');
  requireOwnSite(headers.host, headers.origin);
  return user;
}

function basicUser(authorization: string): string {
  const credentials = /^basic +(\S*)$/i.exec(authorization)?.[1];
  if (credentials === undefined) {
    throw new SqlError('unauthorized', 'Only Basic authentication is supported');
  }
  const [user] = Buffer.from(credentials, 'base64').toString().split(':');
  return user || SUPERUSER;
}
