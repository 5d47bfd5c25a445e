import { type Log, MemoryDisk, openLog } from '../../log/index.js';
import { silentLogger } from '../../values/index.js';
import type { Position } from '../generated/position.js';
import { type Clock, type Random, sleep } from '../host/environment.js';
import type { GroupId, MemberId, NodeId, RaftGroup } from '../host/group.js';
import type { RaftHost } from '../host/host-interface.js';
import { createRaftHost } from '../host/raft-host.js';
import { ListMachine, type ListMachineOptions, type SavedList } from './list-machine.js';

export interface TestNodeOptions {
  readonly id: NodeId;
  readonly clock: Clock;
  readonly random: Random;
  readonly logFileBytes: number | undefined;
  readonly send: (to: NodeId, packet: Uint8Array) => void;
  readonly onEntry: (group: GroupId, position: Position, command: string | undefined) => void;
  readonly onFatal: (error: Error) => void;
}

export interface Copy {
  readonly group: RaftGroup<number>;
  readonly machine: ListMachine;
}

/** One process at a time, over a disk and saved state machines that outlive it. */
export class TestNode {
  readonly id: NodeId;
  readonly copies = new Map<GroupId, Copy>();
  disk: MemoryDisk;
  process: { readonly host: RaftHost; readonly log: Log } | undefined;
  /** Runs before each step of a state machine's I/O, and may fail or hold it. */
  beforeIo: ListMachineOptions['io'] | undefined;
  syncMs = 2;
  readonly #options: TestNodeOptions;
  readonly #saved = new Map<GroupId, SavedList & { member: MemberId }>();
  #life = 0;
  #backlog: (() => void)[] | undefined;

  constructor(options: TestNodeOptions) {
    const { id, random } = options;
    this.id = id;
    this.#options = options;
    this.disk = new MemoryDisk({
      random,
      delay: ({ kind }) => sleep(this.#clock(), kind === 'sync' ? random() * this.syncMs : 0),
    });
  }

  async boot(): Promise<void> {
    const { random, send, onFatal, logFileBytes: fileBytes } = this.#options;
    const common = { logger: silentLogger, onFatal, random };
    const log = await openLog({ ...common, disk: this.disk, directory: '/log', fileBytes });
    const network = { send };
    const host = createRaftHost({ ...common, node: this.id, log, network, clock: this.#clock() });
    this.process = { host, log };
    for (const id of this.#saved.keys()) this.#start(id);
  }

  crash(): void {
    this.#life++;
    this.#backlog = undefined;
    this.process = undefined;
    this.copies.clear();
    this.disk = this.disk.crash();
  }

  freeze(): void {
    this.#backlog ??= [];
  }

  thaw(): void {
    const backlog = this.#backlog ?? [];
    this.#backlog = undefined;
    for (const callback of backlog) this.#clock().soon(callback);
  }

  get isRunning(): boolean {
    return this.process !== undefined && this.#backlog === undefined;
  }

  /** Runs the callback now or, if the process is frozen, when it thaws. */
  run(callback: () => void): void {
    if (this.#backlog) this.#backlog.push(callback);
    else callback();
  }

  memberOf(id: GroupId): MemberId | undefined {
    return this.#saved.get(id)?.member;
  }

  create(id: GroupId, member: MemberId, position: Position): void {
    this.#saved.set(id, { member, position, items: [] });
    if (this.process) this.#start(id);
  }

  async remove(id: GroupId): Promise<void> {
    this.#saved.delete(id);
    this.copies.delete(id);
    await this.process?.host.remove(id);
  }

  #start(id: GroupId): void {
    const { random, onEntry } = this.#options;
    const saved = this.#saved.get(id)!;
    const clock = this.#clock();
    const machine = new ListMachine({
      saved,
      io: async (step) => {
        await this.beforeIo?.(step);
        await sleep(clock, random() * 5);
      },
      onEntry: (position, command) => onEntry(id, position, command),
    });
    this.copies.set(id, { machine, group: this.process!.host.start(id, saved.member, machine) });
  }

  /** The present process's clock, whose callbacks die and freeze with it. */
  #clock(): Clock {
    const { clock } = this.#options;
    const life = this.#life;
    const own = (callback: () => void) => () => {
      if (life === this.#life) this.run(callback);
    };
    return {
      wallMs: () => clock.wallMs(),
      monotonicMs: () => clock.monotonicMs(),
      after: (delayMs, callback) => clock.after(delayMs, own(callback)),
      soon: (callback) => clock.soon(own(callback)),
    };
  }
}
