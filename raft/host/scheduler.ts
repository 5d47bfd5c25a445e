import type { Log } from '../../log/index.js';
import type { Clock } from './environment.js';

/** How long a turn may spend applying entries before it lets sockets and timers run. */
const APPLY_BUDGET_MS = 4;

/** A group, as the scheduler sees it. */
export interface Scheduled {
  readonly needsTicks: boolean;
  readonly canApply: boolean;
  tick(): void;
  /** Queues its messages. Gives true if it has written to the log, and then expects `synced`. */
  flush(): boolean;
  synced(): void;
  /** Applies at least one entry, and stops at the deadline at the latest. */
  apply(deadlineMs: number): void;
}

export interface SchedulerOptions {
  readonly clock: Clock;
  readonly log: Pick<Log, 'sync'>;
  readonly sendPackets: () => void;
  readonly onError: (error: unknown) => void;
}

/**
 * Works in turns. Whatever has happened to any group since the last turn leads to one packet per
 * peer and one sync of the log, which run side by side. Groups to which nothing happens cost nothing.
 */
export class Scheduler {
  readonly #options: SchedulerOptions;
  readonly #touched = new Set<Scheduled>();
  readonly #ticking = new Set<Scheduled>();
  /** In the order in which they get their share of the time for applying. */
  readonly #applying = new Set<Scheduled>();
  #turnIsDue = false;
  #stopped = false;

  constructor(options: SchedulerOptions) {
    this.#options = options;
  }

  touch(group: Scheduled): void {
    this.#touched.add(group);
    this.requestTurn();
  }

  requestTurn(): void {
    if (this.#turnIsDue || this.#stopped) return;
    this.#turnIsDue = true;
    this.#options.clock.soon(() => this.guard(this.#turn));
  }

  forget(group: Scheduled): void {
    this.#touched.delete(group);
    this.#ticking.delete(group);
    this.#applying.delete(group);
  }

  tick(): void {
    for (const group of this.#ticking) {
      group.tick();
      this.#touched.add(group);
    }
    this.requestTurn();
  }

  /** Runs a step unless the host has stopped. After a throw, no state can be trusted. */
  guard(step: () => void): void {
    if (this.#stopped) return;
    try {
      step();
    } catch (error) {
      this.#options.onError(error);
    }
  }

  stop(): void {
    this.#stopped = true;
  }

  readonly #turn = (): void => {
    const written = this.#flushGroups();
    if (written.length > 0) this.#sync(written);
    this.#options.sendPackets();
    this.#turnIsDue = false;
    this.#applyEntries();
    if (this.#touched.size > 0 || this.#applying.size > 0) this.requestTurn();
  };

  #flushGroups(): Scheduled[] {
    const written: Scheduled[] = [];
    // A group that a listener touches again gets another flush in the next turn, not in this one.
    for (const group of [...this.#touched]) {
      if (!this.#touched.delete(group)) continue;
      if (group.flush()) written.push(group);
      if (group.needsTicks) this.#ticking.add(group);
      else this.#ticking.delete(group);
      if (group.canApply) this.#applying.add(group);
    }
    return written;
  }

  #sync(groups: readonly Scheduled[]): void {
    this.#options.log.sync().then(() => {
      for (const group of groups) group.synced();
    }, this.#options.onError);
  }

  #applyEntries(): void {
    if (this.#applying.size === 0) return;
    const { clock } = this.#options;
    const deadlineMs = clock.monotonicMs() + APPLY_BUDGET_MS;
    for (const group of [...this.#applying]) {
      this.#applying.delete(group);
      if (group.canApply) group.apply(deadlineMs);
      if (group.canApply) this.#applying.add(group);
      if (clock.monotonicMs() >= deadlineMs) return;
    }
  }
}
