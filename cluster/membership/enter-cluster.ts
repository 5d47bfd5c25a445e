import { campaignUntilLed } from '../allocation/campaign.js';
import type { ClusterOptions } from '../cluster-interface.js';
import type { NodeRecord } from '../metadata/generated/state.js';
import type { MetadataGroup } from '../metadata/metadata-group.js';
import type { NodeTransport } from '../transport/node-transport.js';
import { Discovery } from './discovery.js';
import { Identity } from './generated/identity.js';
import { firstMetadata, type StoredNode } from './identity.js';
import { Joining } from './joining.js';

export interface EntryOptions extends Pick<
  ClusterOptions,
  'settings' | 'commitStore' | 'clock' | 'random' | 'logger'
> {
  readonly node: NodeRecord;
  readonly stored: StoredNode;
  readonly metadata: MetadataGroup;
  readonly transport: NodeTransport;
  readonly stopping: AbortSignal;
}

/** Finds this node's cluster if it has none, starts its metadata, and keeps it joined. */
export async function enterCluster(options: EntryOptions): Promise<void> {
  const { node, stored, metadata, transport, commitStore, clock, logger, stopping } = options;
  let { founding } = stored.identity;
  const discovery = new Discovery({ ...options, founding });
  transport.greeter = discovery;
  if (founding === undefined) {
    founding = await discovery.findFounding();
    await commitStore.saveIdentity(Identity.encode({ ...stored.identity, founding }));
    stopping.throwIfAborted();
    const founders = founding.founders.map(({ name }) => name);
    logger.info({ cluster: founding.clusterId, founders }, 'Found the cluster');
  }
  transport.clusterId = founding.clusterId;
  metadata.start(stored.metadata ?? firstMetadata(founding, node.id));

  let nodes: unknown;
  let master: string | undefined;
  metadata.onChange(() => {
    const state = metadata.current;
    if (nodes !== state.nodes) transport.setMembers(state.nodes);
    if (master !== metadata.master && metadata.master !== undefined) {
      const name = state.nodes.get(metadata.master)?.name ?? metadata.master;
      logger.info({ master: name }, 'The cluster has a master');
    }
    [nodes, master] = [state.nodes, metadata.master];
  });
  // The node that comes first among those it can reach does not wait for an election timeout.
  transport.onAliveChange((_peer, alive) => {
    const first = [...metadata.current.nodes.keys()].find((each) => transport.isAlive(each));
    if (alive && first === node.id) campaignUntilLed(metadata.group!, clock);
  });
  new Joining({ ...options, discovery });
}
