import { EMPTY_POSITION, foundingPosition } from '../../host/group.js';
import type { Message } from '../generated/messages.js';
import type { Leader, Refusal } from '../leader.js';
import { EntryType } from '../member-log.js';
import { DEFAULT_LIMITS } from '../surroundings.js';
import { MemoryStore } from './memory-store.js';
import { describeMessage } from './notation.js';
import { ScriptedMember, type Stage } from './scripted-member.js';

interface Letter {
  readonly from: string;
  readonly to: string;
  readonly term: number;
  readonly message: Message;
}

/**
 * Runs a script, and gives it back with fresh output. A line that starts with `>` is a command, one
 * with `>>` is a command whose output is left out, and one with `#` is a comment. Indented lines
 * are output. Members are single letters, and `abc` names three of them.
 */
export function playScenario(script: string): string {
  const scenario = new Scenario();
  const lines = script.split('\n').filter((line) => !line.startsWith(' '));
  const played = lines.flatMap((line) => {
    const [prompt, command = '', ...words] = line.split(' ');
    if (prompt !== '>' && prompt !== '>>') return [line];
    const output = scenario.run(command, words).map((printed) => `    ${printed}`);
    return prompt === '>' ? [line, ...output] : [line];
  });
  return played.join('\n');
}

/** Messages wait until a command delivers them. Disks and state machines keep up unless held. */
class Scenario {
  readonly #members = new Map<string, ScriptedMember>();
  readonly #limits = { ...DEFAULT_LIMITS, electionTicks: 3, quietAfterTicks: 100 };
  #inFlight: Letter[] = [];
  #delayed: Letter[] = [];
  #output: string[] = [];
  readonly #stage: Stage = {
    limits: this.#limits,
    send: (from, to, term, message) => this.#inFlight.push({ from, to, term, message }),
    print: (line) => this.#output.push(line),
  };

  readonly #commands: Record<string, (...words: string[]) => void> = {
    limit: (name, value) => Object.assign(this.#limits, { [name]: Number(value) }),
    /** Founds a group. Each further word, like `a:2,2,3`, gives the terms of a log from index 2. */
    start: (voters, ...logs) => {
      for (const id of voters) {
        const terms =
          logs
            .find((log) => log.startsWith(`${id}:`))
            ?.slice(2)
            .split(',') ?? [];
        this.#found(id, Array.from(voters), terms.map(Number));
      }
    },
    join: (ids) => {
      for (const id of ids) {
        this.#members.set(
          id,
          new ScriptedMember(id, new MemoryStore(), EMPTY_POSITION, this.#stage),
        );
      }
    },
    restart: (ids, appliedIndex = 'Infinity') =>
      this.#each(ids, (member) => member.restart(Number(appliedIndex))),
    /** Stands for elections that a member has lost out of sight. */
    term: (id, term) => this.#member(id).core.log.setVote(Number(term), undefined),
    campaign: (ids) => this.#each(ids, ({ core }) => core.campaign()),
    /** Campaigns, and settles. */
    elect: (id, among?: string) => {
      this.#each(id, ({ core }) => core.campaign());
      this.#settle(among);
    },
    tick: (ids, count = '1') => {
      for (let tick = 0; tick < Number(count); tick++) this.#each(ids, ({ core }) => core.tick());
    },
    /** Tells members that another's connection has closed. */
    disconnect: (ids, lost) => this.#each(ids, ({ core }) => core.memberLost(lost, 0)),
    wake: (ids) => this.#each(ids, ({ core }) => core.wake()),
    propose: (id, ...commands) => {
      for (const text of commands) this.#ask(id, (leader) => leader.propose(Buffer.from(text)));
    },
    change: (id, voters, learners = '') => {
      const target = { voters: Array.from(voters), learners: Array.from(learners) };
      this.#ask(id, (leader) => leader.proposeMembership(target));
    },
    transfer: (id, target) => this.#member(id).core.leadership!.transferTo(target),
    read: (id, read) => this.#member(id).core.requestRead(Number(read)),
    rebuild: (id) => this.#member(id).core.rebuild(),
    trim: (id, index) => this.#member(id).core.log.trim(Number(index)),
    snapshot: (from, to, index) => this.#snapshot(from, to, Number(index)),
    hold: (ids, part) => this.#each(ids, ({ held }) => held.add(part)),
    resume: (ids, part) => this.#each(ids, ({ held }) => held.delete(part)),
    /** Lets the oldest sync of a held disk finish. */
    sync: (id) => this.#member(id).finishSync(),
    /** Delivers what is in flight from some members to others, but not the answers. */
    deliver: (from, to) => this.#take(from, to).forEach((letter) => this.#deliver(letter)),
    /** Delivers until nothing is in flight. If members are named, all others' messages are lost. */
    settle: (among?: string) => this.#settle(among),
    drop: (from, to) => this.#take(from, to).forEach((letter) => this.#print(letter, ' (lost)')),
    /** Sets a copy of what is in flight aside, for `replay`. */
    record: (from, to) => {
      const letters = this.#take(from, to);
      this.#delayed.push(...letters);
      this.#inFlight.push(...letters);
    },
    replay: () => this.#delayed.splice(0).forEach((letter) => this.#deliver(letter, ' (late)')),
    show: (ids) => this.#each(ids, (member) => this.#output.push(...member.describe())),
  };

  run(name: string, words: string[]): string[] {
    const command = this.#commands[name];
    if (command === undefined) throw new Error(`Unknown command: ${name}`);
    this.#output = [];
    command(...words);
    for (const member of this.#members.values()) member.work();
    return this.#output;
  }

  #found(id: string, voters: string[], terms: number[]): void {
    const store = new MemoryStore();
    store.reset(1, 1);
    const data = new Uint8Array();
    terms.forEach((term, place) =>
      store.append([{ index: place + 2, term, type: EntryType.termStart, data }]),
    );
    const member = new ScriptedMember(id, store, foundingPosition(voters), this.#stage);
    if (terms.length > 0) member.core.log.setVote(terms.at(-1)!, undefined);
    this.#members.set(id, member);
  }

  #member(id: string): ScriptedMember {
    return this.#members.get(id)!;
  }

  #each(ids: string, step: (member: ScriptedMember) => void): void {
    for (const id of ids) {
      step(this.#member(id));
      this.#member(id).work();
    }
  }

  #ask(id: string, request: (leader: Leader) => number | Refusal): void {
    const { leadership } = this.#member(id).core;
    const answer = leadership ? request(leadership) : 'notLeader';
    this.#output.push(`${id} ${typeof answer === 'number' ? 'appends' : 'refuses:'} ${answer}`);
  }

  /** Stands for a whole stream, as the host would run it. */
  #snapshot(from: string, to: string, index: number): void {
    const [sender, receiver] = [this.#member(from), this.#member(to)];
    const position = sender.positions.find((each) => each.index === index)!;
    const isNeeded = receiver.core.needsSnapshot(position);
    this.#output.push(
      `${to} ${isNeeded ? 'installs' : 'does not need'} snapshot ${index}/${position.term}`,
    );
    if (isNeeded) {
      receiver.positions.push(position);
      receiver.core.snapshotInstalled(position, true);
    }
    receiver.work();
    sender.core.leadership!.followers.get(to)!.snapshotEnded(index);
  }

  #take(senders: string, receivers: string): Letter[] {
    const matches = ({ from, to }: Letter) => senders.includes(from) && receivers.includes(to);
    const taken = this.#inFlight.filter(matches);
    this.#inFlight = this.#inFlight.filter((letter) => !matches(letter));
    return taken;
  }

  #settle(among = [...this.#members.keys()].join('')): void {
    for (let letter = this.#inFlight.shift(); letter; letter = this.#inFlight.shift()) {
      if (among.includes(letter.from) && among.includes(letter.to)) this.#deliver(letter);
    }
  }

  #deliver(letter: Letter, remark = ''): void {
    const { from, to, term, message } = letter;
    this.#print(letter, remark);
    this.#each(to, ({ core }) => core.receive(from, term, message));
  }

  #print({ from, to, term, message }: Letter, remark: string): void {
    this.#output.push(`${from}>${to} t${term} ${describeMessage(message)}${remark}`);
  }
}
