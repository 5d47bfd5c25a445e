import type { NodeId, RaftGroup } from '../../raft/index.js';
import type { Logger } from '../../values/index.js';
import { Chores } from '../chores.js';
import type { ClusterState } from '../metadata/cluster-state.js';
import { finishFence, type SubmitParts } from '../metadata/submit.js';
import type { Transport } from '../transport/transport-interface.js';
import { repeat } from '../waiting.js';
import { converge } from './converge.js';
import { nextMembershipStep, type WantedMembers } from './membership-step.js';
import { wantedMetadataMembers } from './metadata-voters.js';
import { type Absences, planMoves } from './plan-moves.js';

export interface MasterDutiesOptions extends SubmitParts {
  readonly transport: Transport;
  readonly logger: Logger;
  readonly stopping: AbortSignal;
}

const TICK_MS = 500;

/** What the metadata leader does: admits nodes, plans moves, and finishes interrupted fences. */
export class MasterDuties {
  readonly #options: MasterDutiesOptions;
  readonly #chores: Chores<string>;
  /** Kept on every node, so that a new master does not start the delays afresh. */
  readonly #absentSinceMs = new Map<NodeId, number>();
  #seenNodes: ClusterState['nodes'] | undefined;
  #seenFences: ClusterState['fences'] = [];
  /** A state that needs no move while every node is there. */
  #settled: ClusterState | undefined;

  constructor(options: MasterDutiesOptions) {
    const { metadata, transport, clock, logger, stopping } = options;
    this.#options = options;
    this.#chores = new Chores(logger, 'The master could not finish a task', stopping);
    repeat(clock, TICK_MS, stopping, () => this.#tick());
    transport.onAliveChange((node) => {
      this.#absentSinceMs.delete(node);
      this.#tendMembers();
    });
    // A node that has joined hears nothing until it is a member of the group.
    metadata.onChange(() => {
      if (metadata.current.nodes !== this.#seenNodes) this.#tendMembers();
    });
  }

  get #ledGroup(): RaftGroup<unknown> | undefined {
    const { metadata, transport } = this.#options;
    return metadata.master === transport.localNode ? metadata.group : undefined;
  }

  #tick(): void {
    const absences = this.#absences();
    if (this.#ledGroup === undefined) return;
    this.#tendMembers();
    this.#tendShards(absences);
    this.#tendFences();
  }

  #absences(): Absences {
    const { metadata, transport, clock } = this.#options;
    const nowMs = clock.monotonicMs();
    const absences = new Map<NodeId, number>();
    for (const node of metadata.current.nodes.keys()) {
      if (transport.isAlive(node)) continue;
      if (!this.#absentSinceMs.has(node)) this.#absentSinceMs.set(node, nowMs);
      absences.set(node, nowMs - this.#absentSinceMs.get(node)!);
    }
    return absences;
  }

  #tendMembers(): void {
    const { metadata, clock, stopping } = this.#options;
    const group = this.#ledGroup;
    if (group === undefined) return;
    const goalOf = ({ nodes }: ClusterState): WantedMembers =>
      wantedMetadataMembers([...nodes.keys()], group.status().membership.voters, this.#absences());
    if (nextMembershipStep(group.status(), goalOf(metadata.current)) === 'done') {
      this.#seenNodes = metadata.current.nodes;
      return;
    }
    const readGoal = async () => goalOf(await metadata.read(stopping));
    this.#chores.start('members', () => converge({ group, readGoal, clock, stopping }));
  }

  #tendShards(absences: Absences): void {
    const { metadata, logger, stopping } = this.#options;
    const state = metadata.current;
    if (state === this.#settled && absences.size === 0) return;
    this.#chores.start('moves', async () => {
      const moves = planMoves(state, absences);
      this.#settled = moves.length === 0 && absences.size === 0 ? state : undefined;
      if (moves.length === 0) return;
      logger.info({ shards: moves.length }, 'Moving shard copies');
      await metadata.propose({ kind: 'moveShards', moves }, stopping);
    });
  }

  /** A fence that has outlived a tick may have lost the node that raised it. */
  #tendFences(): void {
    const { fences } = this.#options.metadata.current;
    for (const fence of fences.filter((each) => this.#seenFences.includes(each))) {
      this.#chores.start(`fence ${fence.tableId} ${fence.epoch}`, () =>
        finishFence(this.#options, fence, this.#options.stopping),
      );
    }
    this.#seenFences = fences;
  }
}
