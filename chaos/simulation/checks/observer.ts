import { METADATA_GROUP } from '../../../cluster/index.js';
import type { Log } from '../../../log/index.js';
import {
  createRaftHost,
  type Envelope,
  type GroupId,
  type MemberId,
  Packet,
  type Position,
  type RaftHost,
  type RaftHostOptions,
  type SnapshotSink,
  type StateMachine,
} from '../../../raft/index.js';
import type { Outcome, RecoveryStats } from '../../../shard/index.js';
import type { Trace } from '../trace.js';
import { CommitRule } from './commit-rule.js';
import { GroupHistory } from './group-history.js';
import { ShardHistory } from './shard-history.js';
import { canonicalText, type Report } from './violation.js';

export interface ObservedNode {
  readonly name: string;
  recoverySource(shard: GroupId): RecoveryStats['source'] | undefined;
}

interface Member {
  readonly node: ObservedNode;
  readonly log: Log;
  readonly group: GroupId;
  readonly id: MemberId;
}

/** Watches all that the Raft hosts send to each other and hand to their state machines. */
export class Observer {
  readonly #trace: Trace;
  readonly #report: Report;
  readonly #groups = new Map<GroupId, GroupHistory>();
  readonly #shards: ShardHistory;

  constructor(trace: Trace, report: Report) {
    this.#trace = trace;
    this.#report = report;
    this.#shards = new ShardHistory(trace, report);
  }

  historyOf(group: GroupId): GroupHistory {
    let history = this.#groups.get(group);
    if (!history) this.#groups.set(group, (history = new GroupHistory(group, this.#report)));
    return history;
  }

  /** A real host, which behaves as it would unwatched. */
  createRaftHost(node: ObservedNode, options: RaftHostOptions): RaftHost {
    const { log, network } = options;
    const send = (to: string, packet: Uint8Array): void => {
      this.#trace.absorb(packet);
      for (const envelope of Packet.decode(packet).envelopes) {
        this.#sent({ node, log, group: envelope.group, id: envelope.from }, envelope);
      }
      network.send(to, packet);
    };
    const host = createRaftHost({ ...options, network: { send } });
    const start = host.start.bind(host);
    host.start = (group, id, machine) => {
      const checkCommit = (): void => commitRule.check();
      const started = start(group, id, this.#watch({ node, log, group, id }, machine, checkCommit));
      const commitRule = new CommitRule(started, log.group(group), this.#report);
      return started;
    };
    return host;
  }

  #sent({ node, log, group, id }: Member, { to, term, message }: Envelope): void {
    const history = this.historyOf(group);
    if (message.kind === 'append' || message.kind === 'heartbeat') {
      if (history.led(id, term, log.group(group))) {
        this.#trace.event('election', node.name, `in group ${group}, term ${term}`);
      }
    } else if (message.kind === 'voteRequest' || message.kind === 'voteReply') {
      const isRequest = message.kind === 'voteRequest';
      if (message.election === 'preVote' || !(isRequest || message.granted)) return;
      if (history.voted(id, term, isRequest ? id : to)) {
        this.#trace.event('vote', node.name, `in group ${group}, term ${term}`);
      }
    }
  }

  #watch<Result>(
    member: Member,
    machine: StateMachine<Result>,
    onApply: () => void,
  ): StateMachine<Result> {
    const { node, log, group, id } = member;
    const history = this.historyOf(group);
    const { index: committedIndex } = history.committed;
    const isBehind = machine.applied.index > 0 && log.group(group).lastIndex < committedIndex;
    const applied = (position: Position, command?: Uint8Array): void => {
      onApply();
      this.#applied(member, position, command);
      if (isBehind && position.index === committedIndex && group !== METADATA_GROUP) {
        this.#trace.event('recovery from log', node.name, `of shard ${group}`);
      }
    };
    return {
      get applied() {
        return machine.applied;
      },
      get durable() {
        return machine.durable;
      },
      get busy() {
        return machine.busy;
      },
      apply: (command, position) => {
        applied(position, command);
        const result = machine.apply(command, position);
        // A copy that finds damage while it applies an entry has no result.
        const isFirst = result !== undefined && history.gave(id, position.index, result);
        if (isFirst && group !== METADATA_GROUP) {
          this.#shards.add(node.name, group, command, result as readonly Outcome[]);
        }
        return result;
      },
      skip(position) {
        applied(position);
        machine.skip(position);
      },
      checkpoint: () => machine.checkpoint(),
      describeHoldings: () => machine.describeHoldings(),
      createSnapshot: (receiver, holdings) => machine.createSnapshot(receiver, holdings),
      receiveSnapshot: (position) => this.#watchSink(member, machine.receiveSnapshot(position)),
    };
  }

  #applied({ node, group, id }: Member, position: Position, command?: Uint8Array): void {
    const history = this.historyOf(group);
    const before = history.committed;
    if (!history.applied(id, position, command)) return;
    const { index, term, membership } = position;
    this.#trace.event('entry committed', node.name, `${index} of group ${group}, term ${term}`);
    if (command !== undefined || before.index === 0) return;
    const members = canonicalText(membership);
    if (members !== canonicalText(before.membership)) {
      this.#trace.event('membership change', node.name, `of group ${group} to ${members}`);
    }
  }

  #watchSink({ node, group }: Member, sink: SnapshotSink): SnapshotSink {
    this.#trace.event('snapshot begun', node.name, `of group ${group}`);
    return {
      write: (chunk) => sink.write(chunk),
      discard: () => sink.discard(),
      install: async () => {
        await sink.install();
        const source = node.recoverySource(group);
        if (source) this.#trace.event(`recovery from ${source}`, node.name, `of shard ${group}`);
        else if (group === METADATA_GROUP) this.#trace.event('snapshot of the metadata', node.name);
      },
    };
  }
}
