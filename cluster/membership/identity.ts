import { EMPTY_POSITION, foundingPosition, type NodeId, type Random } from '../../raft/index.js';
import type { CommitStore } from '../../shard/index.js';
import { MAX_METADATA_VOTERS } from '../allocation/metadata-voters.js';
import { ClusterState } from '../metadata/cluster-state.js';
import {
  decodeCheckpoint,
  METADATA_GROUP,
  type MetadataContents,
} from '../metadata/metadata-machine.js';
import { type Founding, Identity } from './generated/identity.js';

const FORMAT_VERSION = 1;
const ID_LENGTH = 20;
const ID_ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';

export function randomId(random: Random): string {
  const pick = (): string => ID_ALPHABET[Math.floor(random() * ID_ALPHABET.length)]!;
  return Array.from({ length: ID_LENGTH }, pick).join('');
}

export interface StoredNode {
  /** With this start counted, durably. */
  readonly identity: Identity;
  readonly metadata: MetadataContents | undefined;
}

/**
 * Reads who this node is, or makes it someone new. It refuses half a data folder: a node with its
 * old ID but without its log would vote again in elections that it has forgotten.
 */
export async function loadNode(
  commitStore: CommitStore,
  loggedGroups: readonly number[],
  dataPath: string,
  random: Random,
): Promise<StoredNode> {
  const bytes = await commitStore.readIdentity();
  const checkpoint = (await commitStore.readCommitPoints()).get(METADATA_GROUP);
  const stored = bytes && Identity.decode(bytes);
  if (stored !== undefined && stored.formatVersion !== FORMAT_VERSION) {
    throw new Error(
      `The data in ${dataPath} has format version ${stored.formatVersion}, and this release ` +
        `reads version ${FORMAT_VERSION}: start the release that wrote it, or a later one`,
    );
  }
  const lacksLog = checkpoint !== undefined && !loggedGroups.includes(METADATA_GROUP);
  if (lacksLog || (stored === undefined && loggedGroups.length > 0)) {
    throw new Error(
      `The data folder ${dataPath} has lost ${lacksLog ? 'its log' : "the node's identity"}. ` +
        'Restore it, or move the whole folder away so that the node joins as a new member',
    );
  }
  const metadata = checkpoint && decodeCheckpoint(checkpoint);
  const before = stored ?? { formatVersion: FORMAT_VERSION, node: randomId(random), boot: 0 };
  const identity = { ...before, boot: before.boot + 1 };
  await commitStore.saveIdentity(Identity.encode(identity));
  return { identity, metadata };
}

/** Where a node's metadata starts: the same for all first voters, and empty for anyone else. */
export function firstMetadata({ founders }: Founding, node: NodeId): MetadataContents {
  const voters = founders.slice(0, MAX_METADATA_VOTERS).map(({ id }) => id);
  const senders = new Map();
  if (!voters.includes(node))
    return { position: EMPTY_POSITION, state: new ClusterState(), senders };
  const nodes = new Map(founders.map((founder) => [founder.id, founder]));
  return { position: foundingPosition(voters), state: new ClusterState({ nodes }), senders };
}
