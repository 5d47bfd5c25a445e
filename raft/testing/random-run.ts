import assert from 'node:assert/strict';
import { membersOf } from '../core/membership.js';
import { EMPTY_POSITION, type GroupId, memberId, RaftError } from '../host/group.js';
import { TestCluster } from './test-cluster.js';
import type { Copy, TestNode } from './test-node.js';

const GROUPS = [1, 2, 3];
const STEPS = 400;

/** One seed's workload and faults, and the checks on them. */
export class RandomRun {
  /** How often each kind of thing happened, which shows that a run is not trivial. */
  readonly counts = { writes: 0, reads: 0, terms: 0, snapshots: 0, changes: 0 };
  readonly #cluster: TestCluster;
  /** By group: the acknowledged items, each at the place that its result named. */
  readonly #acknowledged = new Map(GROUPS.map((id) => [id, [] as (string | undefined)[]]));
  readonly #refused = new Set<string>();
  readonly #leaders = new Map<string, string>();
  readonly #watched = new Set<Copy>();
  readonly #pending = new Set<{ copy: Copy }>();
  readonly #booting = new Set<TestNode>();
  #serial = 0;

  static async play(seed: number): Promise<RandomRun> {
    const nodes = 'abcde'.slice(0, 3 + (seed % 3));
    const run = new RandomRun(await TestCluster.start({ seed, nodes, logFileBytes: 2048 }));
    await run.#play();
    return run;
  }

  private constructor(cluster: TestCluster) {
    this.#cluster = cluster;
  }

  get history(): string[][] {
    return GROUPS.map((id) => this.#cluster.leader(id)!.machine.items);
  }

  async #play(): Promise<void> {
    const cluster = this.#cluster;
    const names = cluster.nodes.map(({ id }) => id).join('');
    for (const id of GROUPS) cluster.found(id, [names, 'bca', 'c'][id - 1]!);
    for (let step = 0; step < STEPS; step++) {
      this.#watchLeaders();
      if (cluster.random() < 0.12) this.#pick(this.#faults)(this.#pick(cluster.nodes));
      if (cluster.random() < 0.06) this.#repair();
      this.#work(this.#pick(GROUPS));
      // Mostly in quick succession, but now and then long enough for groups to go quiet.
      await cluster.clock.advance(cluster.random() ** 8 * 1500);
      await cluster.until(() => true);
    }
    this.#repair();
    await cluster.until(() => cluster.nodes.every(({ process }) => process?.log.full === false));
    this.#watchLeaders();
    for (const id of GROUPS) await this.#checkProgress(id);
    await cluster.until(
      () => ![...this.#pending].some(({ copy }) => this.#isCurrent(copy)),
      30_000,
    );
    for (const { machine } of this.#watched) this.counts.snapshots += machine.installs.length;
    this.counts.terms = this.#leaders.size;
  }

  readonly #faults: ((node: TestNode) => void)[] = [
    (node) => node.process && node.crash(),
    (node) => node.process && this.#cluster.kill(node.id),
    (node) => {
      if (node.process) node.crash();
      this.#boot(node);
    },
    (node) => node.freeze(),
    (node) => this.#cluster.partition(node.id, 'abcde'),
    (node) => this.#cluster.cut(node.id, this.#pick(['a', 'bc', 'abcde'])),
    (node) => this.#cluster.cut(this.#pick(['a', 'bc', 'abcde']), node.id),
    (node) => node.run(() => node.process?.host.peerDisconnected(this.#pick(['a', 'b', 'c']))),
    (node) => (node.syncMs = 400),
    (node) => (node.disk.capacityBytes = node.process ? node.disk.usedBytes : Infinity),
    (node) => {
      node.beforeIo = (step) =>
        step !== 'installed' && this.#cluster.random() < 0.1
          ? Promise.reject(new Error('EIO'))
          : Promise.resolve();
    },
    () => (this.#cluster.faults = { loss: 0.15, duplication: 0.1, delay: 0.2 }),
    () => (this.#cluster.faults = { loss: 0, duplication: 0.4, delay: 0.5 }),
  ];

  #repair(): void {
    this.#cluster.heal();
    this.#cluster.faults = { loss: 0, duplication: 0, delay: 0 };
    for (const node of this.#cluster.nodes) {
      node.thaw();
      node.syncMs = 2;
      node.beforeIo = undefined;
      node.disk.capacityBytes = Infinity;
      if (!node.process) this.#boot(node);
      for (const { machine, group } of node.copies.values()) {
        machine.busy = false;
        group.stateMachineChanged();
      }
    }
  }

  #boot(node: TestNode): void {
    if (this.#booting.has(node)) return;
    this.#booting.add(node);
    node.disk.capacityBytes = Infinity;
    void node.boot().then(() => this.#booting.delete(node));
  }

  #work(id: GroupId): void {
    const cluster = this.#cluster;
    const copies = cluster.copies(id);
    if (copies.length === 0) return;
    const copy = this.#pick(copies);
    const leaders = copies.filter(({ group }) => group.status().role === 'leader');
    const leader = leaders.length > 0 ? this.#pick(leaders) : copy;
    const choice = cluster.random();
    if (choice < 0.5)
      do this.#write(id, leader);
      while (cluster.random() < 0.6);
    else if (choice < 0.75) this.#read(id, this.#pick([copy, leader]));
    else if (choice < 0.87) this.#checkpoint(this.#pick([copy, leader]));
    else if (choice < 0.93) this.#changeMembership(id, leader);
    else if (choice < 0.96) this.#track(leader, leader.group.transferLeadership());
    else if (choice < 0.98) copy.group.campaign();
    else if (choice < 0.99) copy.machine.busy = true;
    else this.#damage(id, copy);
  }

  #write(id: GroupId, copy: Copy): void {
    const item = `item${this.#serial++}`;
    const acknowledged = this.#acknowledged.get(id)!;
    const lengthBefore = acknowledged.length;
    const written = copy.group.propose(Buffer.from(item)).then(
      (length) => {
        assert(length > lengthBefore, 'a write was ordered before one that was acknowledged');
        assert.equal(acknowledged[length - 1], undefined);
        acknowledged[length - 1] = item;
        this.counts.writes++;
      },
      (error: unknown) => {
        if (error instanceof RaftError && error.failure !== 'outcomeUnknown')
          this.#refused.add(item);
        throw error;
      },
    );
    this.#track(copy, written);
  }

  #read(id: GroupId, copy: Copy): void {
    const { length } = this.#acknowledged.get(id)!;
    const read = copy.group.readIndex().then(() => {
      assert(copy.machine.items.length >= length, 'a read was stale');
      this.counts.reads++;
    });
    this.#track(copy, read);
  }

  #checkpoint({ machine, group }: Copy): void {
    const trims = this.#cluster.random() < 0.6;
    machine.checkpoint().then(
      () => (trims ? group.trimLog() : group.stateMachineChanged()),
      () => undefined,
    );
  }

  /** Only a learner or one of many voters: a group whose last sound voter is damaged is lost. */
  #damage(id: GroupId, copy: Copy): void {
    const cluster = this.#cluster;
    const isSound = ({ machine }: Copy) => !machine.damaged && !machine.sinkIsOpen;
    const everyoneRuns = cluster.nodes.every((node) => node.isRunning);
    if (id !== 1 || !everyoneRuns || !cluster.copies(id).every(isSound)) return;
    copy.machine.damaged = true;
    copy.group.rebuild();
  }

  #changeMembership(id: GroupId, leader: Copy): void {
    const cluster = this.#cluster;
    const current = membersOf(leader.group.status().membership);
    const chosen = cluster.nodes.filter(() => cluster.random() < 0.75);
    const voterCount = Math.ceil(chosen.length * (0.5 + cluster.random() / 2));
    if (voterCount < (id === 1 ? 3 : 1)) return;
    for (const node of chosen) {
      if (node.memberOf(id)) continue;
      node.create(id, memberId(node.id, this.#serial++), EMPTY_POSITION);
    }
    const members = chosen.map((node) => node.memberOf(id)!);
    if (cluster.random() < 0.5) members.reverse();
    const target = { voters: members.slice(0, voterCount), learners: members.slice(voterCount) };
    const changed = leader.group.changeMembership(target).then(() => {
      if (members.join() !== current.join()) this.counts.changes++;
    });
    this.#track(leader, changed);
  }

  /** Any rejection but a `RaftError` is a failure, and so is a promise that never settles. */
  #track(copy: Copy, promise: Promise<unknown>): void {
    const pending = { copy };
    this.#pending.add(pending);
    void promise
      .catch((error: unknown) => {
        if (!(error instanceof RaftError)) this.#cluster.failures.push(error as Error);
      })
      .then(() => this.#pending.delete(pending));
  }

  #watchLeaders(): void {
    for (const copy of this.#cluster.nodes.flatMap((node) => [...node.copies.values()])) {
      if (this.#watched.has(copy)) continue;
      this.#watched.add(copy);
      copy.group.onChange(() => {
        const { term, leader } = copy.group.status();
        if (leader === undefined) return;
        const key = `${copy.group.id}:${term}`;
        assert.equal(leader, this.#leaders.get(key) ?? leader, `two leaders of ${key}`);
        this.#leaders.set(key, leader);
      });
    }
  }

  /** With no help from clients, all members must find a leader, catch up and go quiet. */
  async #checkProgress(id: GroupId): Promise<void> {
    const cluster = this.#cluster;
    const members = () => {
      const current = membersOf(cluster.leader(id)!.group.status().membership);
      return cluster.copies(id).filter(({ group }) => current.includes(group.member));
    };
    const isSettled = ({ group, machine }: Copy) => {
      const leader = cluster.leader(id)!.group;
      const hasAll = machine.applied.index === leader.status().lastIndex && !machine.damaged;
      return hasAll && group.status().quiet && group.leader === leader.member;
    };
    await cluster.until(() => cluster.leader(id) && members().every(isSettled), 30_000);
    await cluster.write([`last${id}`], id);
    await cluster.clock.run(Promise.all(members().map(({ group }) => group.readIndex())));
    const { items } = cluster.leader(id)!.machine;
    for (const { machine } of members()) assert.deepEqual(machine.items, items);
    this.#acknowledged.get(id)!.forEach((item, place) => assert.equal(items[place], item));
    assert.equal(new Set(items).size, items.length, 'an item was applied twice');
    assert(!items.some((item) => this.#refused.has(item)), 'a refused item was applied');
  }

  #isCurrent(copy: Copy): boolean {
    return this.#cluster.copies(copy.group.id).includes(copy);
  }

  #pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.#cluster.random() * items.length)]!;
  }
}
