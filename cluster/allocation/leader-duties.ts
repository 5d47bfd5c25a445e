import type { Clock, RaftGroup } from '../../raft/index.js';
import type { Logger } from '../../values/index.js';
import { Chores } from '../chores.js';
import type { LocalCopies } from '../cluster-interface.js';
import type { ShardId } from '../metadata/cluster-state.js';
import type { Placement } from '../metadata/generated/state.js';
import type { MetadataGroup } from '../metadata/metadata-group.js';
import { repeat } from '../waiting.js';
import { converge } from './converge.js';
import { isCaughtUp } from './membership-step.js';

export interface LeaderDutiesOptions {
  readonly metadata: MetadataGroup;
  readonly copies: Pick<LocalCopies, 'all'>;
  readonly clock: Clock;
  readonly logger: Logger;
  readonly stopping: AbortSignal;
}

const TICK_MS = 500;

/** A node that keeps failing is not handed leadership each time that it is back. */
const STEADY_TICKS = 6;

/** A transfer that fails holds up writes, so it is not tried again soon. */
const TICKS_BETWEEN_TRANSFERS = 120;

/** What a node does for the shards that it leads: their moves, and yielding to a preferred leader. */
export class LeaderDuties {
  readonly #options: LeaderDutiesOptions;
  readonly #chores: Chores<ShardId>;
  /** For each shard that another member should lead, the ticks until it is handed over. */
  #countdowns = new Map<ShardId, number>();

  constructor(options: LeaderDutiesOptions) {
    const { clock, logger, stopping } = options;
    this.#options = options;
    this.#chores = new Chores(logger, 'Could not move a shard or its leader', stopping);
    repeat(clock, TICK_MS, stopping, () => this.#tick());
  }

  #tick(): void {
    const { placements } = this.#options.metadata.current;
    const countdowns = new Map<ShardId, number>();
    for (const { id, group } of this.#options.copies.all()) {
      const placement = placements.get(id);
      if (placement === undefined || group.leader !== group.member) continue;
      if (placement.moving) this.#chores.start(id, () => this.#move(group));
      else if (placement.members[0] !== group.member) {
        countdowns.set(id, this.#countDown(group, placement));
      }
    }
    this.#countdowns = countdowns;
  }

  #countDown(group: RaftGroup<unknown>, { members: [preferred] }: Placement): number {
    const ticks = (this.#countdowns.get(group.id) ?? STEADY_TICKS) - 1;
    if (!isCaughtUp(group.status(), preferred!)) return Math.max(ticks, STEADY_TICKS);
    if (ticks > 0) return ticks;
    this.#chores.start(group.id, () => group.transferLeadership(preferred));
    return TICKS_BETWEEN_TRANSFERS;
  }

  async #move(group: RaftGroup<unknown>): Promise<void> {
    const { metadata, clock, stopping } = this.#options;
    const readGoal = async () => {
      const placement = (await metadata.read(stopping)).placements.get(group.id);
      if (!placement?.moving) return undefined;
      return { voters: placement.members, learners: [], generation: placement.generation };
    };
    const reached = await converge({ group, readGoal, clock, stopping });
    if (reached === undefined) return;
    const { generation } = reached;
    await metadata.propose({ kind: 'finishMove', shard: group.id, generation }, stopping);
  }
}
