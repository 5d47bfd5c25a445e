import { type Clock, memberId, type NodeId, nodeOfMember, RaftError } from '../../raft/index.js';
import type { ShardCopy, ShardReader } from '../../shard/index.js';
import { SqlError } from '../../values/index.js';
import type { LocalCopies, Metadata } from '../cluster-interface.js';
import type { ShardId } from '../metadata/cluster-state.js';
import type { Placement } from '../metadata/generated/state.js';
import { parameterValue, TABLE_PARAMETERS } from '../settings/table-parameters.js';
import type { Transport } from '../transport/transport-interface.js';
import { INTERRUPTED, Patience, race } from '../waiting.js';
import { describeShard } from './describe-shard.js';
import type { LeaderDirectory } from './leader-directory.js';
import { UNAVAILABLE_AFTER_MS } from './limits.js';

export interface ShardReadsOptions {
  readonly metadata: Pick<Metadata, 'current'>;
  readonly copies: Pick<LocalCopies, 'get'>;
  readonly transport: Pick<Transport, 'localNode' | 'isAlive'>;
  readonly leaders: LeaderDirectory;
  readonly clock: Clock;
  readonly stopping: AbortSignal;
}

/** Long enough for an election after a leader has frozen. */
const LOCAL_READ_MS = 5000;

/** Finds the copies of shards that can answer. */
export class ShardReads {
  readonly #options: ShardReadsOptions;

  constructor(options: ShardReadsOptions) {
    this.#options = options;
  }

  locate(shard: ShardId, avoid?: ReadonlySet<NodeId>): NodeId | undefined {
    const { metadata, leaders, transport } = this.#options;
    const placement = metadata.current.placements.get(shard);
    if (placement === undefined) return undefined;
    const leader = leaders.known(shard);
    if (leader !== undefined && !avoid?.has(leader) && holdersOf(placement).includes(leader)) {
      return leader;
    }
    const candidates = [...settledHoldersOf(placement), ...holdersOf(placement)];
    return candidates.find((node) => transport.isAlive(node) && !avoid?.has(node));
  }

  async readLocal(shard: ShardId, signal?: AbortSignal): Promise<ShardReader> {
    const { metadata, copies, clock, stopping } = this.#options;
    const patience = new Patience(clock, LOCAL_READ_MS);
    const unavailable = (why: string): SqlError =>
      new SqlError(
        'shardUnavailable',
        `Cannot read ${describeShard(metadata.current, shard)}: ${why}`,
      );
    do {
      const copy = copies.get(shard);
      if (copy === undefined && !this.#mayGetCopy(shard)) throw unavailable('no copy is here');
      const reader = copy && (await tryToRead(copy, patience, signal));
      if (reader !== undefined) return reader;
    } while (!stopping.aborted && (await patience.pause(signal)));
    throw unavailable('its copy here is not ready, or cannot reach a majority');
  }

  async waitForActiveShards(shards: Iterable<ShardId>, signal?: AbortSignal): Promise<void> {
    const { metadata, clock, stopping } = this.#options;
    let patience: Patience | undefined;
    for (const shard of shards) {
      for (let lack; (lack = this.#lackOfCopies(shard)) !== undefined;) {
        patience ??= new Patience(clock, UNAVAILABLE_AFTER_MS);
        if (!stopping.aborted && (await patience.pause(signal))) continue;
        throw new SqlError(
          'shardUnavailable',
          `Nothing was written to ${describeShard(metadata.current, shard)}: ${lack}`,
        );
      }
    }
  }

  /** The caller's node may have heard of a new shard before this one has. */
  #mayGetCopy(shard: ShardId): boolean {
    const { placements, lastShardId } = this.#options.metadata.current;
    const placement = placements.get(shard);
    if (placement === undefined) return shard > lastShardId;
    return holdersOf(placement).includes(this.#options.transport.localNode);
  }

  #lackOfCopies(shard: ShardId): string | undefined {
    const { metadata, transport } = this.#options;
    const owner = metadata.current.ownerOf(shard);
    if (owner === undefined) return undefined;
    const parameter = TABLE_PARAMETERS.waitForActiveShards;
    const asked = parameterValue(parameter, owner.table.definition, owner.partition);
    // The write itself waits for a majority.
    if (asked !== 'all' && asked <= 1) return undefined;
    const placement = metadata.current.placements.get(shard)!;
    const wanted = asked === 'all' ? placement.members.length : asked;
    const active = settledHoldersOf(placement).filter((node) => transport.isAlive(node)).length;
    if (active >= wanted) return undefined;
    return `${active} of its copies are active, and ${parameter.name} asks for ${wanted}`;
  }
}

/** The nodes that have a copy of the shard, or are making one. */
export function holdersOf({ members, leaving }: Placement): NodeId[] {
  return [...members, ...leaving].map(nodeOfMember);
}

/** For each node, those of the shards that it holds. */
export function shardsByHolder(placements: Iterable<Placement>): Map<NodeId, ShardId[]> {
  const shards = new Map<NodeId, ShardId[]>();
  for (const placement of placements) {
    for (const node of holdersOf(placement)) {
      if (!shards.has(node)) shards.set(node, []);
      shards.get(node)!.push(placement.shard);
    }
  }
  return shards;
}

/** Without those whose copy the present move is still making. */
function settledHoldersOf({ members, leaving, moving, generation }: Placement): NodeId[] {
  return [...members, ...leaving]
    .filter((member) => !moving || member !== memberId(nodeOfMember(member), generation))
    .map(nodeOfMember);
}

async function tryToRead(
  copy: ShardCopy,
  patience: Patience,
  signal: AbortSignal | undefined,
): Promise<ShardReader | undefined> {
  const reading = copy.read();
  let reader: ShardReader | undefined;
  try {
    const outcome = await race(reading, signal, patience.end);
    if (outcome !== INTERRUPTED) reader = outcome;
  } catch (error) {
    if (!(error instanceof RaftError)) throw error;
  } finally {
    // A reader that comes too late would pin its files for ever.
    if (reader === undefined)
      reading.then(
        (late) => late.release(),
        () => undefined,
      );
  }
  return reader;
}
