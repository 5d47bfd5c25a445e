import type { Log } from '../../log/index.js';
import {
  type Clock,
  type NodeId,
  RaftError,
  type RaftGroup,
  type RaftHost,
} from '../../raft/index.js';
import type { CommitStore } from '../../shard/index.js';
import { type Logger, SqlError } from '../../values/index.js';
import { Chores } from '../chores.js';
import { Courier, type DeliveryFailure } from '../routing/courier.js';
import type { LeaderDirectory } from '../routing/leader-directory.js';
import { checkCommandSize, UNAVAILABLE_AFTER_MS } from '../routing/limits.js';
import { Serials } from '../routing/serials.js';
import type { Transport } from '../transport/transport-interface.js';
import { INTERRUPTED, Listeners, Patience, race, type Unsubscribe } from '../waiting.js';
import { ClusterState } from './cluster-state.js';
import { MetadataCommand } from './generated/commands.js';
import { MetadataEntry, MetadataProposal } from './generated/log-entry.js';
import { CommandResult, type NodeRecord } from './generated/state.js';
import { METADATA_GROUP, type MetadataContents, MetadataMachine } from './metadata-machine.js';

export interface MetadataGroupOptions {
  readonly node: NodeRecord;
  readonly raftHost: RaftHost;
  readonly log: Pick<Log, 'full'>;
  readonly commitStore: CommitStore;
  readonly transport: Transport;
  readonly leaders: LeaderDirectory;
  readonly clock: Clock;
  readonly logger: Logger;
  readonly stopping: AbortSignal;
}

/** Bounds what a restart must replay. */
const CHECKPOINT_EVERY_ENTRIES = 256;

const NO_STATE = new ClusterState();

/** This node's member of the metadata group, once the node has found its cluster. */
export class MetadataGroup {
  readonly #options: MetadataGroupOptions;
  readonly #courier: Courier<MetadataProposal, CommandResult>;
  readonly #serials = new Serials();
  readonly #listeners = new Listeners();
  readonly #checkpoints: Chores<'metadata'>;
  #member: { machine: MetadataMachine; group: RaftGroup<CommandResult> } | undefined;
  #checkpointedNodes: ClusterState['nodes'] | undefined;
  #announcing = false;

  constructor(options: MetadataGroupOptions) {
    this.#options = options;
    this.#checkpoints = new Chores(options.logger, 'Could not save the metadata', options.stopping);
    this.#courier = new Courier({
      ...options,
      service: 'metadata.propose',
      requestCodec: MetadataProposal,
      resultCodec: CommandResult,
      propose: (proposal) => this.group?.propose(this.#stamp(proposal)),
    });
  }

  start(contents: MetadataContents): void {
    const { node, raftHost, commitStore } = this.#options;
    const machine = new MetadataMachine(contents, commitStore, () => this.#announce());
    const group = raftHost.start(METADATA_GROUP, node.id, machine);
    group.onChange(() => this.#announce());
    this.#member = { machine, group };
    this.#announce();
  }

  get group(): RaftGroup<CommandResult> | undefined {
    return this.#member?.group;
  }

  get current(): ClusterState {
    return this.#member?.machine.state ?? NO_STATE;
  }

  /** A member of this group is named by its node's ID alone. */
  get master(): NodeId | undefined {
    return this.group?.leader;
  }

  onChange(listener: () => void): Unsubscribe {
    return this.#listeners.add(listener);
  }

  async read(signal?: AbortSignal): Promise<ClusterState> {
    const { clock, stopping } = this.#options;
    const patience = new Patience(clock, UNAVAILABLE_AFTER_MS);
    do {
      try {
        const round = this.group?.readIndex();
        if (round && (await race(round, signal, patience.end)) !== INTERRUPTED) return this.current;
      } catch (error) {
        if (!(error instanceof RaftError)) throw error;
      }
    } while (!stopping.aborted && (await patience.pause(signal)));
    throw this.#errorFor('noLeader');
  }

  /** Applies the command exactly once, and throws its refusal. This node may not show it yet. */
  async propose(command: MetadataCommand, signal?: AbortSignal): Promise<CommandResult> {
    const { node, clock } = this.#options;
    checkCommandSize(MetadataCommand.encode(command).length);
    const sent = await this.#serials.with(METADATA_GROUP, (stamp) =>
      this.#courier.deliver({
        group: METADATA_GROUP,
        request: { ...stamp, sender: node.id, boot: node.boot, command },
        patience: new Patience(clock, UNAVAILABLE_AFTER_MS),
        signal,
      }),
    );
    if (typeof sent === 'string') throw this.#errorFor(sent);
    const { refusal } = sent.result;
    if (refusal) throw SqlError.fromData({ kind: refusal.errorKind, message: refusal.message });
    return sent.result;
  }

  /** Resolves once the commit store is no longer in use. */
  finished(): Promise<void> {
    return this.#checkpoints.finished();
  }

  #stamp(proposal: MetadataProposal): Uint8Array {
    const { transport, clock } = this.#options;
    const absentNodes = [...this.current.nodes.keys()].filter((node) => !transport.isAlive(node));
    const timeMs = Math.max(0, Math.floor(clock.wallMs()));
    return MetadataEntry.encode({ proposal, timeMs, absentNodes });
  }

  /** Listeners run once for a batch of entries, and never inside the Raft host. */
  #announce(): void {
    if (this.#announcing) return;
    this.#announcing = true;
    queueMicrotask(() => {
      this.#announcing = false;
      if (this.#options.stopping.aborted) return;
      this.#checkpointIfDue();
      this.#listeners.notify();
    });
  }

  /** A change of the nodes is saved at once, so that a restart knows where they are. */
  #checkpointIfDue(): void {
    const { machine, group } = this.#member!;
    const { nodes } = machine.state;
    const unsaved = machine.applied.index - machine.durable.index;
    if (unsaved < (nodes === this.#checkpointedNodes ? CHECKPOINT_EVERY_ENTRIES : 1)) return;
    this.#checkpoints.start('metadata', async () => {
      await machine.checkpoint();
      this.#checkpointedNodes = nodes;
      group.stateMachineChanged();
    });
  }

  #errorFor(failure: DeliveryFailure): SqlError {
    if (failure === 'diskFull') {
      return new SqlError('diskFull', "Nothing was changed: the master's disk is full");
    }
    if (failure === 'outcomeUnknown') {
      const message = 'The change was sent but not confirmed. It may or may not take effect';
      return new SqlError('outcomeUnknown', message);
    }
    if (this.#options.stopping.aborted) return new SqlError('noMaster', 'This node is stopping');
    if (this.#options.log.full) {
      const message =
        "This node's disk is full, so it cannot keep up with the catalog. Make room, or use another node";
      return new SqlError('diskFull', message);
    }
    return new SqlError(
      'noMaster',
      this.group === undefined
        ? 'This node has not found its cluster: check discovery.seed_hosts, and that all of ' +
            'cluster.initial_master_nodes are running'
        : 'There is no master: this node cannot reach a majority of the voting nodes',
    );
  }
}
