import type { Position } from '../../generated/position.js';
import type { Message } from '../generated/messages.js';
import { RaftCore } from '../raft-core.js';
import type { CoreLimits } from '../surroundings.js';
import type { MemoryStore } from './memory-store.js';
import { describeEntry, describeMembership } from './notation.js';

export interface Stage {
  readonly limits: CoreLimits;
  readonly send: (from: string, to: string, term: number, message: Message) => void;
  readonly print: (line: string) => void;
}

/** Drives one core as a host would, and prints what becomes of it. */
export class ScriptedMember {
  readonly id: string;
  /** What the script has stopped: `disk`, `apply`, both or neither. */
  readonly held = new Set<string>();
  /** Every position that its state machine has been at. */
  readonly positions: Position[];
  core: RaftCore;
  readonly #stage: Stage;
  #store: MemoryStore;
  #durable: MemoryStore;
  #syncs: MemoryStore[] = [];
  #role = '';
  #commitIndex = 0;

  constructor(id: string, store: MemoryStore, position: Position, stage: Stage) {
    this.id = id;
    this.positions = [position];
    this.#stage = stage;
    this.#store = store;
    this.#durable = store.copy();
    this.core = this.#boot();
    this.#role = this.core.role === 'follower' ? this.#describeRole() : '';
  }

  /** Loses what is not synced. The state machine goes back to the given index, or loses nothing. */
  restart(appliedIndex = Infinity): void {
    while (this.positions.at(-1)!.index > appliedIndex) this.positions.pop();
    this.#store = this.#durable.copy();
    this.#syncs = [];
    this.core = this.#boot();
  }

  finishSync(): void {
    this.#durable = this.#syncs.shift()!;
    this.core.synced();
  }

  /** Does everything that is due and not held. */
  work(): void {
    do {
      this.core.flush();
      this.#report();
      if (this.core.log.beginSync()) this.#syncs.push(this.#store.copy());
    } while (this.#syncOne() || this.#applyOne());
  }

  describe(): string[] {
    const { log, leadership } = this.core;
    const entries = log.entries(log.firstIndex, log.lastIndex + 1, Infinity).map(describeEntry);
    const followers = [...(leadership?.followers.values() ?? [])].map(
      ({ member, matchIndex, nextIndex, streaming }) =>
        `${member} match ${matchIndex} next ${nextIndex}${streaming ? '' : ' probing'}`,
    );
    const vote = log.vote === undefined ? '' : `, voted for ${log.vote}`;
    return [
      `${this.id}: ${this.#describeRole()}${vote}, ${describeMembership(log.membership)}`,
      `   log [${entries.join(' ')}], synced ${log.syncedIndex}, commit ${log.commitIndex}, applied ${log.appliedIndex}`,
      ...(followers.length > 0 ? [`   ${followers.join(', ')}`] : []),
    ];
  }

  #boot(): RaftCore {
    const { id } = this;
    const { limits, send, print } = this.#stage;
    const core = new RaftCore({
      id,
      limits,
      store: this.#store,
      applied: this.positions.at(-1)!,
      surroundings: {
        send: (to, term, message) => send(id, to, term, message),
        readConfirmed: (read, index) => print(`${id} may answer read ${read} at ${index}`),
        snapshotNeeded: (member) => print(`${id} must send ${member} a snapshot`),
        isReachable: () => true,
        canLead: () => true,
        durableIndex: () => 0,
        random: () => 0,
      },
    });
    this.#commitIndex = core.log.commitIndex;
    return core;
  }

  #syncOne(): boolean {
    if (this.held.has('disk') || this.#syncs.length === 0) return false;
    this.finishSync();
    return true;
  }

  #applyOne(): boolean {
    const { log, rebuilding } = this.core;
    const { membership, appliedIndex } = log;
    if (this.held.has('apply') || rebuilding || appliedIndex >= log.applicableIndex) return false;
    const [entry] = log.entries(appliedIndex + 1, appliedIndex + 2, 0);
    this.positions.push(this.core.advance(entry!));
    if (log.membership !== membership) {
      this.#stage.print(`${this.id} applies ${describeMembership(log.membership)}`);
    }
    return true;
  }

  #report(): void {
    const role = this.#describeRole();
    const { commitIndex } = this.core.log;
    if (role !== this.#role) this.#stage.print(`${this.id} is ${role}`);
    if (commitIndex > this.#commitIndex) this.#stage.print(`${this.id} commits ${commitIndex}`);
    this.#role = role;
    this.#commitIndex = commitIndex;
  }

  #describeRole(): string {
    const { role, leader, quiet, log } = this.core;
    const of = role === 'follower' && leader !== undefined ? ` of ${leader}` : '';
    return `${quiet ? 'quiet ' : ''}${role}${of} in term ${log.term}`;
  }
}
