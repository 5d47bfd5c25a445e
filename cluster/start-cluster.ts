import { join } from 'node:path';
import { type Log, openLog } from '../log/index.js';
import { createRaftHost, type RaftGroup, type RaftHost } from '../raft/index.js';
import { openShardStore, type ShardStore } from '../shard/index.js';
import { SqlError } from '../values/index.js';
import { LeaderDuties } from './allocation/leader-duties.js';
import { MasterDuties } from './allocation/master-duties.js';
import { Reconciler } from './allocation/reconciler.js';
import type { Cluster, ClusterOptions, LocalCopies } from './cluster-interface.js';
import { enterCluster } from './membership/enter-cluster.js';
import { loadNode, type StoredNode } from './membership/identity.js';
import type { NodeRecord } from './metadata/generated/state.js';
import { MetadataGroup } from './metadata/metadata-group.js';
import { METADATA_GROUP } from './metadata/metadata-machine.js';
import { submit } from './metadata/submit.js';
import { LeaderDirectory } from './routing/leader-directory.js';
import { holdersOf, ShardReads } from './routing/shard-reads.js';
import { ShardWriter } from './routing/shard-writer.js';
import { blockCacheBytesPerThread, publishHostOf } from './settings/node-settings.js';
import { NodeTransport } from './transport/node-transport.js';
import { race, timeout } from './waiting.js';

/** The parts below the cluster, opened. */
interface Foundation {
  readonly stored: StoredNode;
  readonly transport: NodeTransport;
  readonly raftHost: RaftHost;
  readonly store: ShardStore;
  readonly log: Log;
}

/** How a node opens the layers below it. A simulation wraps them, to watch and to set limits. */
export const LOWER_LAYERS = { openLog, createRaftHost, openShardStore };

export type LowerLayers = Readonly<typeof LOWER_LAYERS>;

const HANDOVER_MS = 2000;

/**
 * Starts a node, and resolves without waiting for a master. Rejects with the network's error if the
 * port is taken, and with a message for the operator if the data folder cannot be used.
 */
export async function startCluster(
  options: ClusterOptions,
  layers: LowerLayers = LOWER_LAYERS,
): Promise<Cluster> {
  const { settings } = options;
  const foundation = await openFoundation(options, layers);
  const { stored, transport } = foundation;
  const { node: id, boot } = stored.identity;
  const { port, address } = await transport
    .listen(
      { host: settings['network.host'], port: settings['transport.tcp.port'] },
      { host: publishHostOf(settings), port: settings['transport.publish_port'] },
    )
    .catch(async (error: unknown) => {
      await closeFoundation(foundation);
      throw error;
    });
  const name = settings['node.name'] ?? `node-${id.slice(0, 8)}`;
  return { ...assemble(options, foundation, { id, name, address, boot }), transportPort: port };
}

async function openFoundation(options: ClusterOptions, layers: LowerLayers): Promise<Foundation> {
  const { settings, commitStore, random } = options;
  const dataPath = settings['path.data'];
  const log = await layers.openLog({ ...options, directory: join(dataPath, 'log') });
  let raftHost: RaftHost | undefined;
  try {
    const stored = await loadNode(commitStore, log.groupIds(), dataPath, random);
    const { node } = stored.identity;
    const transport = new NodeTransport({
      ...{ ...options, node },
      clusterName: settings['cluster.name'],
      secret: settings['cluster.secret'],
    });
    const send = transport.sendPacket.bind(transport);
    const host = (raftHost = layers.createRaftHost({ ...options, node, log, network: { send } }));
    transport.onPacket = (from, packet) => host.receive(from, packet);
    transport.onPacketsEnd = (from) => host.peerDisconnected(from);
    const store = await layers.openShardStore({
      ...{ ...options, raftHost },
      directory: join(dataPath, 'shards'),
      limits: {
        bufferBytes: settings['memory.write_buffer'],
        blockCacheBytes: blockCacheBytesPerThread(settings),
      },
    });
    return { stored, transport, raftHost, store, log };
  } catch (error) {
    await raftHost?.close();
    await log.close();
    throw error;
  }
}

async function closeFoundation({ transport, raftHost, store, log }: Foundation): Promise<void> {
  const stopped = raftHost.close();
  transport.close();
  await stopped;
  await store.close();
  await log.close();
}

function assemble(
  options: ClusterOptions,
  foundation: Foundation,
  node: NodeRecord,
): Omit<Cluster, 'transportPort'> {
  const { settings, commitStore, clock, logger } = options;
  const { stored, transport, raftHost, store } = foundation;
  const lifetime = new AbortController();
  const common = { transport, clock, logger, stopping: lifetime.signal };
  const copies: LocalCopies = {
    scanner: store.scanner,
    get: (shard) => store.get(shard),
    all: () => store.storedIds().flatMap((shard) => store.get(shard) ?? []),
  };
  const leaders = new LeaderDirectory(transport, clock, {
    local: (group) => (group === METADATA_GROUP ? metadata.group : store.get(group)?.group),
    nodes(group) {
      if (group === METADATA_GROUP) return [node.id, ...transport.livingPeers()];
      const placement = metadata.current.placements.get(group);
      return placement === undefined ? [] : holdersOf(placement);
    },
  });
  const metadata: MetadataGroup = new MetadataGroup({
    ...common,
    node,
    raftHost,
    log: foundation.log,
    commitStore,
    leaders,
  });
  const writer = new ShardWriter({ ...common, node, metadata, copies, leaders });
  const reads = new ShardReads({ ...common, metadata, copies, leaders });
  const storedShards = () =>
    [...store.storedIds(), ...raftHost.storedGroups()].filter((id) => id !== METADATA_GROUP);
  const reconciler = new Reconciler({ ...common, node: node.id, metadata, store, storedShards });
  new LeaderDuties({ ...common, metadata, copies });
  new MasterDuties({ ...common, metadata, writer });
  const entered = enterCluster({ ...options, ...common, node, stored, metadata }).catch(
    (error: unknown) => {
      if (!lifetime.signal.aborted) options.onFatal(error as Error);
    },
  );

  const close = async (): Promise<void> => {
    const groups = [...copies.all().map(({ group }) => group), metadata.group];
    await race(Promise.allSettled(groups.map(handOver)), undefined, timeout(clock, HANDOVER_MS));
    lifetime.abort(new SqlError('nodeUnavailable', 'This node is stopping'));
    await closeFoundation(foundation);
    await Promise.all([entered, reconciler.finished(), metadata.finished()]);
  };
  let closed: Promise<void> | undefined;

  return {
    ...{ node, settings, transport, copies },
    metadata: {
      get clusterId() {
        return transport.clusterId || undefined;
      },
      get master() {
        return metadata.master;
      },
      get current() {
        return metadata.current;
      },
      read: (signal) => metadata.read(signal),
      submit: (command, signal) => submit({ metadata, writer, clock }, command, signal),
      reserve: async (name, count, signal) =>
        (await metadata.propose({ kind: 'reserveSequence', name, count }, signal)).firstReserved,
      onChange: (listener) => metadata.onChange(listener),
      status: () => metadata.group?.status(),
    },
    router: {
      write: (shard, epoch, command, signal) => writer.write(shard, epoch, command, signal),
      locate: (shard, avoid) => reads.locate(shard, avoid),
      readLocal: (shard, signal) => reads.readLocal(shard, signal),
      waitForActiveShards: (shards, signal) => reads.waitForActiveShards(shards, signal),
    },
    livingNodes: () =>
      [...new Map(metadata.current.nodes).set(node.id, node).values()].filter(({ id }) =>
        transport.isAlive(id),
      ),
    close: () => (closed ??= close()),
  };
}

async function handOver(group: RaftGroup<unknown> | undefined): Promise<void> {
  if (group !== undefined && group.leader === group.member) await group.transferLeadership();
}
