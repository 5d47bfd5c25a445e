import type {
  NodeId,
  Position,
  SnapshotSink,
  SnapshotSource,
  StateMachine,
} from '../../raft/index.js';
import type { CommitStore } from '../../shard/index.js';
import { NO_BYTES, SqlError } from '../../values/index.js';
import { applyCommand } from './apply-command.js';
import { ClusterState } from './cluster-state.js';
import { MetadataCheckpoint, MetadataEntry } from './generated/log-entry.js';
import type { CommandResult, SenderRecord } from './generated/state.js';

export const METADATA_GROUP = 0;

const FORMAT_VERSION = 1;
const SNAPSHOT_CHUNK_BYTES = 2 ** 20;

const STALE: CommandResult = {
  firstReserved: 0,
  refusal: { errorKind: 'outcomeUnknown', message: 'The command had been given up by its sender' },
};

/** All that the metadata group's log materializes into. */
export interface MetadataContents {
  readonly position: Position;
  readonly state: ClusterState;
  readonly senders: ReadonlyMap<NodeId, SenderRecord>;
}

export function decodeCheckpoint(bytes: Uint8Array): MetadataContents {
  const { formatVersion, position, state, senders } = MetadataCheckpoint.decode(bytes);
  if (formatVersion !== FORMAT_VERSION) {
    throw new Error(
      `The cluster's metadata has format version ${formatVersion}, and this release reads ` +
        `version ${FORMAT_VERSION}: start the release that wrote it, or a later one`,
    );
  }
  return { position, state: ClusterState.fromStored(state), senders };
}

export class MetadataMachine implements StateMachine<CommandResult> {
  readonly busy = false;
  applied: Position;
  durable: Position;
  state: ClusterState;
  #senders: Map<NodeId, SenderRecord>;
  #lastSave = Promise.resolve();
  readonly #commitStore: CommitStore;
  readonly #onProgress: () => void;

  constructor(start: MetadataContents, commitStore: CommitStore, onProgress: () => void) {
    this.applied = this.durable = start.position;
    this.state = start.state;
    this.#senders = new Map(start.senders);
    this.#commitStore = commitStore;
    this.#onProgress = onProgress;
  }

  apply(bytes: Uint8Array, position: Position): CommandResult {
    const result = this.#applyOnce(MetadataEntry.decode(bytes));
    this.skip(position);
    return result;
  }

  skip(position: Position): void {
    this.applied = position;
    this.#onProgress();
  }

  checkpoint(): Promise<void> {
    return this.#inTurn(async () => {
      const position = this.applied;
      await this.#commitStore.saveCommitPoint(METADATA_GROUP, this.#encode());
      this.durable = position;
    });
  }

  describeHoldings(): Uint8Array {
    return NO_BYTES;
  }

  createSnapshot(): Promise<SnapshotSource> {
    let rest = this.#encode();
    const next = (): Promise<Uint8Array | undefined> => {
      const chunk = rest.subarray(0, SNAPSHOT_CHUNK_BYTES);
      rest = rest.subarray(chunk.length);
      return Promise.resolve(chunk.length > 0 ? chunk : undefined);
    };
    return Promise.resolve({ position: this.applied, next, close: () => undefined });
  }

  receiveSnapshot(): SnapshotSink {
    const chunks: Uint8Array[] = [];
    return {
      write: (chunk) => Promise.resolve(void chunks.push(chunk)),
      install: () => this.#inTurn(() => this.#install(Buffer.concat(chunks))),
      discard: () => Promise.resolve(),
    };
  }

  /** Otherwise a checkpoint of the old state could land on top of a snapshot. */
  #inTurn(save: () => Promise<void>): Promise<void> {
    return (this.#lastSave = this.#lastSave.then(save, save));
  }

  async #install(bytes: Uint8Array): Promise<void> {
    const { position, state, senders } = decodeCheckpoint(bytes);
    await this.#commitStore.saveCommitPoint(METADATA_GROUP, bytes);
    this.durable = position;
    this.state = state;
    this.#senders = new Map(senders);
    this.skip(position);
  }

  #encode(): Uint8Array {
    return MetadataCheckpoint.encode({
      formatVersion: FORMAT_VERSION,
      position: this.applied,
      state: this.state.toStored(),
      senders: this.#senders,
    });
  }

  #applyOnce(entry: MetadataEntry): CommandResult {
    const { sender, boot, serial } = entry.proposal;
    const known = this.#senders.get(sender);
    if (known !== undefined && known.boot > boot) return STALE;
    const record = known?.boot === boot ? known : undefined;
    if (record !== undefined && serial < record.lowWaterMark) return STALE;
    const result = record?.results.get(serial) ?? this.#run(entry);
    const lowWaterMark = Math.max(entry.proposal.lowWaterMark, record?.lowWaterMark ?? 0);
    const kept = [...(record?.results ?? [])].filter(([each]) => each >= lowWaterMark);
    this.#senders.set(sender, { boot, lowWaterMark, results: new Map(kept).set(serial, result) });
    return result;
  }

  #run({ proposal, timeMs, absentNodes }: MetadataEntry): CommandResult {
    const before = this.state.with({ timeMs: Math.max(timeMs, this.state.timeMs) });
    try {
      const change = applyCommand(before, proposal.command, new Set(absentNodes));
      this.state = change.state;
      return { fence: change.fence, firstReserved: change.firstReserved ?? 0 };
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      return { refusal: { errorKind: error.kind, message: error.message }, firstReserved: 0 };
    }
  }
}
