import type { Clock } from '../../raft/index.js';
import { isSqlError, type Logger, NO_BYTES, SqlError } from '../../values/index.js';
import { Chores } from '../chores.js';
import { NodeRecord } from '../metadata/generated/state.js';
import type { MetadataGroup } from '../metadata/metadata-group.js';
import type { NodeTransport } from '../transport/node-transport.js';
import { repeat } from '../waiting.js';
import type { Discovery } from './discovery.js';

export interface JoiningOptions {
  readonly node: NodeRecord;
  readonly metadata: MetadataGroup;
  readonly transport: NodeTransport;
  readonly discovery: Discovery;
  readonly clock: Clock;
  readonly logger: Logger;
  readonly stopping: AbortSignal;
}

const SERVICE = 'cluster.join';
const TICK_MS = 500;

/** Keeps this node listed in its cluster under its present name and address, and admits others. */
export class Joining {
  readonly #options: JoiningOptions;
  readonly #chores: Chores<'join' | 'seeds'>;
  /** The state here cannot tell: it may be from before this node was replaced. */
  #confirmed = false;
  #lastRefusal: string | undefined;

  constructor(options: JoiningOptions) {
    const { metadata, transport, clock, logger, stopping } = options;
    this.#options = options;
    this.#chores = new Chores(logger, 'Could not join the cluster', stopping);
    transport.handle(SERVICE, (request, { signal }) =>
      this.#admit(NodeRecord.decode(request), signal),
    );
    transport.onAliveChange(() => this.#joinIfNeeded());
    metadata.onChange(() => this.#joinIfNeeded());
    repeat(clock, TICK_MS, stopping, () => this.#tick());
    this.#tick();
  }

  #tick(): void {
    const { metadata, transport, discovery } = this.#options;
    if (metadata.master === undefined) this.#confirmed = false;
    const missesSomeone = [...metadata.current.nodes.keys()].some(
      (node) => !transport.isAlive(node),
    );
    if (!this.#confirmed || missesSomeone) this.#chores.start('seeds', () => discovery.meetSeeds());
    this.#joinIfNeeded();
  }

  #joinIfNeeded(): void {
    if (!this.#confirmed) this.#chores.start('join', () => this.#join());
  }

  /** Any node that has a master can admit this one, even this one itself. */
  async #join(): Promise<void> {
    const { node, transport, logger, stopping } = this.#options;
    for (const sponsor of [node.id, ...transport.livingPeers()]) {
      try {
        await transport.call(sponsor, SERVICE, NodeRecord.encode(node), stopping);
        this.#confirmed = true;
        return;
      } catch (error) {
        if (isSqlError(error, 'noMaster', 'nodeUnavailable')) continue;
        if (!isSqlError(error, 'invalidSetting')) throw error;
        if (error.message !== this.#lastRefusal) logger.warn({}, error.message);
        this.#lastRefusal = error.message;
        return;
      }
    }
  }

  async #admit(node: NodeRecord, signal: AbortSignal): Promise<Uint8Array> {
    const { metadata, transport, logger } = this.#options;
    if (metadata.master === undefined) throw new SqlError('noMaster', 'This node has no master');
    const { nodes } = await metadata.read(signal);
    const listed = nodes.get(node.id);
    if (listed?.name === node.name && listed.address === node.address) return NO_BYTES;
    const namesake = [...nodes.values()].find(
      ({ id, name }) => name === node.name && id !== node.id,
    );
    if (namesake !== undefined && transport.isAlive(namesake.id)) {
      throw new SqlError(
        'invalidSetting',
        `This node cannot join: the node at ${namesake.address} is running under the name ` +
          `"${node.name}". Give this one another node.name`,
      );
    }
    await metadata.propose({ kind: 'joinNode', node }, signal);
    const details = { name: node.name, address: node.address, replaces: namesake?.id };
    logger.info(details, 'A node has joined');
    return NO_BYTES;
  }
}
