import { isIPv4 } from 'node:net';
import { SUPERUSER } from '../../sql/index.js';
import { SqlError } from '../../values/index.js';

const IPV4_IN_IPV6 = '::ffff:';
const HOST_AND_PORT = /^(?:\[(?<bracketed>[^\]]*)\]|(?<plain>[^:]*))(?::\d+)?$/;

/** Takes an address as a socket reports it. A name is never a loopback address. */
export function isLoopback(address: string): boolean {
  if (address === '::1') return true;
  const ipv4 = address.startsWith(IPV4_IN_IPV6) ? address.slice(IPV4_IN_IPV6.length) : address;
  return ipv4.startsWith('127.') && isIPv4(ipv4);
}

/** Throws unless the user may connect from the address: only the superuser, from this machine. */
export function requireTrustedClient(user: string, address: string): void {
  if (user !== SUPERUSER) {
    throw new SqlError(
      'unauthorized',
      `User "${user}" does not exist; connect as "${SUPERUSER}", which is the only user`,
    );
  }
  if (!isLoopback(address)) {
    throw new SqlError(
      'unauthorized',
      `User "${SUPERUSER}" is trusted only on a loopback address, and this connection comes ` +
        `from ${address}; connect from the node's own machine`,
    );
  }
}

/**
 * Throws if a request may have been made by another site's page in a browser on this machine. Such
 * a page can post to loopback, which shows in `Origin`, or point its own name at loopback, which
 * shows in `Host`.
 */
export function requireOwnSite(host: string | undefined, origin: string | undefined): void {
  if (host !== undefined && !namesLoopback(host)) {
    throw new SqlError(
      'forbidden',
      `User "${SUPERUSER}" is not trusted for the host "${host}"; use localhost or 127.0.0.1`,
    );
  }
  if (origin !== undefined && origin.toLowerCase() !== `http://${host?.toLowerCase() ?? ''}`) {
    throw new SqlError(
      'forbidden',
      `User "${SUPERUSER}" is not trusted for requests from the web origin "${origin}"`,
    );
  }
}

function namesLoopback(host: string): boolean {
  const parts = HOST_AND_PORT.exec(host)?.groups;
  const name = parts?.bracketed ?? parts?.plain ?? '';
  return name.toLowerCase() === 'localhost' || isLoopback(name);
}
