import { availableParallelism, networkInterfaces, totalmem } from 'node:os';
import {
  nearestName,
  type Setting,
  setting,
  type SettingKind,
  settingKinds,
  SqlError,
} from '../../values/index.js';
import {
  type Address,
  DEFAULT_TRANSPORT_PORT,
  formatAddress,
  HIGHEST_PORT,
  parseAddress,
} from '../transport/address.js';

const { byteSize, choice, integer, list, nonEmptyText, optional } = settingKinds;
const MEGABYTE = 2 ** 20;
const LOOPBACK = '127.0.0.1';
const SHORTEST_SECRET = 16;

const port = integer(0, HIGHEST_PORT);

const address: SettingKind<Address> = {
  expected: 'a host or host:port',
  read: parseAddress,
  format: formatAddress,
};

const host: SettingKind<string> = {
  expected: 'a host name, an IP address, _local_ or _site_',
  read(text) {
    if (text === '_local_') return LOOPBACK;
    if (text === '_site_') return siteHost();
    return /^[\w.:-]+$/.test(text) ? text : undefined;
  },
  format: String,
};

const name: SettingKind<string> = {
  expected: 'from 1 to 255 characters, without a comma',
  read: (text) => (/^[^,]{1,255}$/.test(text) ? text : undefined),
  format: String,
};

/** A share of the memory that this process may use, in whole megabytes. */
function shareOfMemory(share: number): number {
  const limitBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.ceil((limitBytes * share) / MEGABYTE) * MEGABYTE;
}

function define<Name extends string, Value>(
  key: Name,
  kind: SettingKind<Value>,
  defaultValue: NoInfer<Value>,
  description: string,
): Setting<Value> & { readonly name: Name } {
  return { ...setting(key, kind, defaultValue, description), name: key };
}

export const NODE_SETTINGS = [
  define('path.data', nonEmptyText, './data', "The folder that holds this node's data."),
  define('path.repo', list(nonEmptyText), [], 'The folders in which backups may be kept.'),
  define('network.host', host, LOOPBACK, 'The address on which all ports listen.'),
  define(
    'network.publish_host',
    optional(host),
    undefined,
    'The address at which other nodes reach this one. By default, network.host.',
  ),
  define('http.port', port, 4200, 'The port for HTTP.'),
  define('psql.port', port, 5432, 'The port for the PostgreSQL protocol.'),
  define('transport.tcp.port', port, DEFAULT_TRANSPORT_PORT, 'The port for other nodes.'),
  define(
    'transport.publish_port',
    optional(integer(1, HIGHEST_PORT)),
    undefined,
    'The port at which other nodes reach this one. By default, transport.tcp.port.',
  ),
  define(
    'node.name',
    optional(name),
    undefined,
    "This node's name, unique in its cluster. By default it is made from the node's ID.",
  ),
  define('cluster.name', name, 'flotilla', 'Only nodes with the same cluster name connect.'),
  define(
    'cluster.secret',
    optional(nonEmptyText),
    undefined,
    `What nodes prove to each other, of at least ${SHORTEST_SECRET} characters. Required off loopback.`,
  ),
  define('discovery.seed_hosts', list(address), [], 'Where to look for the other nodes.'),
  define(
    'cluster.initial_master_nodes',
    list(nonEmptyText),
    [],
    'The names or addresses of the nodes that found the cluster. Ignored once it exists.',
  ),
  define(
    'memory.block_cache',
    byteSize(MEGABYTE),
    shareOfMemory(1 / 8),
    'The memory for decoded blocks, over all threads. By default, an eighth of the memory.',
  ),
  define(
    'memory.write_buffer',
    byteSize(MEGABYTE),
    Math.min(512 * MEGABYTE, shareOfMemory(1 / 16)),
    'The memory for rows not yet in segments. By default, a sixteenth of the memory, up to 512mb.',
  ),
  define(
    'memory.query_limit',
    byteSize(MEGABYTE),
    shareOfMemory(1 / 4),
    'The memory that all running queries may hold. By default, a quarter of the memory.',
  ),
  define(
    'node.workers',
    integer(1, 1024),
    availableParallelism(),
    'The number of worker threads. By default, the number of processors.',
  ),
  define(
    'logger.level',
    choice('debug', 'info', 'warn', 'error', 'silent'),
    'info',
    'The least severe messages that are logged.',
  ),
] as const;

export type NodeSettings = {
  readonly [Each in (typeof NODE_SETTINGS)[number] as Each['name']]: Each['default'];
};

/** Fills in the defaults. Throws an `invalidSetting` error with a message of one line. */
export function parseNodeSettings(given: ReadonlyMap<string, string> = new Map()): NodeSettings {
  const names: readonly string[] = NODE_SETTINGS.map((each) => each.name);
  const unknown = [...given.keys()].find((key) => !names.includes(key));
  if (unknown !== undefined) {
    const nearest = nearestName(unknown, names);
    const advice =
      nearest === undefined ? `the settings are ${names.join(', ')}` : `did you mean "${nearest}"?`;
    throw new SqlError('invalidSetting', `Unknown setting ${JSON.stringify(unknown)}: ${advice}`);
  }
  const entries = NODE_SETTINGS.map((each) => {
    const text = given.get(each.name);
    return [each.name, text === undefined ? each.default : each.parse(text)];
  });
  const settings = Object.fromEntries(entries) as NodeSettings;
  // Checked apart from its kind, whose error would repeat the value.
  if ((settings['cluster.secret']?.length ?? SHORTEST_SECRET) < SHORTEST_SECRET) {
    const message = `"cluster.secret" must have at least ${SHORTEST_SECRET} characters`;
    throw new SqlError('invalidSetting', message);
  }
  return settings;
}

/** The host that others are told to reach this node at. */
export function publishHostOf(settings: NodeSettings): string {
  const bound = settings['network.host'];
  const isWildcard = bound === '0.0.0.0' || bound === '::';
  return settings['network.publish_host'] ?? (isWildcard ? (siteHost() ?? LOOPBACK) : bound);
}

/** The main thread and each worker have a cache of their own. */
export function blockCacheBytesPerThread(settings: NodeSettings): number {
  return Math.floor(settings['memory.block_cache'] / (settings['node.workers'] + 1));
}

function siteHost(): string | undefined {
  return Object.values(networkInterfaces())
    .flat()
    .find((each) => each?.family === 'IPv4' && !each.internal)?.address;
}
