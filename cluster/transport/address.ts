export interface Address {
  readonly host: string;
  readonly port: number;
}

export const DEFAULT_TRANSPORT_PORT = 4300;
export const HIGHEST_PORT = 65_535;

/** Reads `host`, `host:port` or `[v6 address]:port`. */
export function parseAddress(text: string): Address | undefined {
  const match = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/i.exec(text);
  if (match === null) return undefined;
  const port = Number(match[3] ?? DEFAULT_TRANSPORT_PORT);
  return port > 0 && port <= HIGHEST_PORT ? { host: match[1] ?? match[2]!, port } : undefined;
}

export function formatAddress({ host, port }: Address): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

export function isLoopbackHost(host: string): boolean {
  return /^(localhost|::1|(::ffff:)?127(\.\d+){3})$/i.test(host);
}
