import { RaftError, type RaftGroup } from '../../raft/index.js';
import { type CopyStatus, type LeasePlan, planLeases } from '../state/lease-policy.js';
import { Alarm } from './alarm.js';
import type { Proposer } from './proposer.js';
import type { Storage } from './storage.js';

/** On the leader, moves the retention leases. Once they have all caught up it sets no timer. */
export class LeaseKeeper {
  readonly #storage: Storage;
  readonly #group: RaftGroup<unknown>;
  readonly #proposer: Proposer;
  readonly #alarm: Alarm;
  #isPrompted = false;

  constructor(storage: Storage, group: RaftGroup<unknown>, proposer: Proposer) {
    this.#storage = storage;
    this.#group = group;
    this.#proposer = proposer;
    this.#alarm = new Alarm(storage.node.clock, () => {
      this.#isPrompted = false;
      this.update().catch((error: unknown) => storage.node.onFatal(error as Error));
    });
  }

  /** Something has happened that may let a lease move. */
  prompt(): void {
    if (this.#isPrompted || !this.#isResponsible) return;
    this.#isPrompted = true;
    this.#alarm.resetBackoff();
    this.#alarm.backOff();
  }

  /** Moves the leases as far as they can go now. Where it cannot, it tries again later. */
  async update(): Promise<void> {
    if (!this.#isResponsible) return;
    const { retain, awaitsCopies, dueMs } = this.#plan();
    if (awaitsCopies) this.#alarm.backOff();
    else if (dueMs < Infinity) this.#alarm.within(dueMs - this.#nowMs());
    if (!retain) return;
    try {
      await this.#proposer.send({ kind: 'retain', ...retain });
    } catch (error) {
      if (!(error instanceof RaftError)) throw error;
      if (this.#storage.isUsable) this.#alarm.backOff();
    }
  }

  close(): void {
    this.#alarm.cancel();
  }

  /** A shard that has never been written to has nothing to retain. */
  get #isResponsible(): boolean {
    const { isUsable, member, contents } = this.#storage;
    return isUsable && this.#group.leader === member && contents.header.nextSeqNo > 0;
  }

  #plan(): LeasePlan {
    const { member, contents, options } = this.#storage;
    const own: CopyStatus = {
      member,
      durableIndex: contents.commit.position.index,
      inContact: true,
    };
    const copies = [own, ...this.#group.status().followers];
    return planLeases(contents.header.history.toRecord(), copies, options(), this.#nowMs());
  }

  /** The clock itself and not the last stamp, which a clock that once ran ahead may have left. */
  #nowMs(): number {
    return Math.max(0, Math.floor(this.#storage.node.clock.wallMs()));
  }
}
