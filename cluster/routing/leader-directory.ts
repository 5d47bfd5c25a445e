import {
  type Clock,
  type GroupId,
  type NodeId,
  nodeOfMember,
  type RaftGroup,
} from '../../raft/index.js';
import type { Transport } from '../transport/transport-interface.js';
import { INTERRUPTED, type Interruption, Patience, race, timeout } from '../waiting.js';
import { GroupQuestion, LeaderAnswer } from './generated/messages.js';

export interface GroupLookup {
  /** This node's member of the group, if it has one. */
  local(group: GroupId): RaftGroup<unknown> | undefined;
  /** The nodes that may have a member. */
  nodes(group: GroupId): readonly NodeId[];
}

const SERVICE = 'cluster.leads';

/** So that a frozen member cannot keep a search from being started afresh. */
const SEARCH_MS = 100;

/** How long a member on this node gets to start, or to hear of a leader, before others are asked. */
const ELECTION_MS = 1000;

const MAX_HINTS = 100_000;

/** Finds out which node leads a group. Its answers are hints, on which safety never rests. */
export class LeaderDirectory {
  readonly #transport: Transport;
  readonly #clock: Clock;
  readonly #groups: GroupLookup;
  readonly #hints = new Map<GroupId, NodeId>();
  readonly #searches = new Map<GroupId, Promise<NodeId | undefined>>();

  constructor(transport: Transport, clock: Clock, groups: GroupLookup) {
    this.#transport = transport;
    this.#clock = clock;
    this.#groups = groups;
    transport.handle(SERVICE, (request) => {
      const leads = this.#localLeader(GroupQuestion.decode(request).group) === transport.localNode;
      return Promise.resolve(LeaderAnswer.encode({ leads }));
    });
  }

  /** The leader, if this node knows it and can reach it. */
  known(group: GroupId): NodeId | undefined {
    const node = this.#localLeader(group) ?? this.#hints.get(group);
    return node !== undefined && this.#transport.isAlive(node) ? node : undefined;
  }

  /** For when `known` gives no leader, or a wrong one. Concurrent searches are one. */
  async search(group: GroupId): Promise<NodeId | undefined> {
    const running = this.#searches.get(group);
    if (running !== undefined) return running;
    const search = this.#search(group);
    this.#searches.set(group, search);
    const leader = await search;
    this.#searches.delete(group);
    return leader;
  }

  /** Interrupts once this node's member knows of a leader other than this one. */
  succession(group: GroupId, leader: NodeId | undefined): Interruption {
    return (interrupt) =>
      this.#groups.local(group)?.onChange(() => {
        if ((this.#localLeader(group) ?? leader) !== leader) interrupt();
      }) ?? (() => undefined);
  }

  #localLeader(group: GroupId): NodeId | undefined {
    const member = this.#groups.local(group)?.leader;
    return member === undefined ? undefined : nodeOfMember(member);
  }

  #isStartingHere(group: GroupId): boolean {
    if (this.#groups.local(group) !== undefined) return false;
    return this.#groups.nodes(group).includes(this.#transport.localNode);
  }

  async #search(group: GroupId): Promise<NodeId | undefined> {
    this.#hints.delete(group);
    // Writes to a thousand new shards would otherwise flood the nodes that are busy opening them.
    const patience = new Patience(this.#clock, ELECTION_MS);
    while (this.#isStartingHere(group)) if (!(await patience.pause())) break;
    const local = this.#groups.local(group);
    if (local?.leader === undefined && local?.status().membership.voters.includes(local.member)) {
      const elected = this.succession(group, undefined);
      await race(undefined, undefined, elected, timeout(this.#clock, ELECTION_MS));
      if (this.known(group) !== undefined) return this.known(group);
    }
    return this.#askMembers(group);
  }

  /** This is far cheaper than sending each of them a proposal. */
  async #askMembers(group: GroupId): Promise<NodeId | undefined> {
    const question = GroupQuestion.encode({ group });
    const living = this.#groups.nodes(group).filter((node) => this.#transport.isAlive(node));
    const leader = await race(
      firstThatPasses(living, async (node) => {
        const { leads } = LeaderAnswer.decode(await this.#transport.call(node, SERVICE, question));
        // An answer that comes too late for this search still serves the next attempt.
        if (leads) this.#remember(group, node);
        return leads;
      }),
      undefined,
      timeout(this.#clock, SEARCH_MS),
    );
    return leader === INTERRUPTED ? this.known(group) : leader;
  }

  #remember(group: GroupId, leader: NodeId): void {
    // Nothing else removes the hints for shards that were dropped.
    if (this.#hints.size >= MAX_HINTS) this.#hints.clear();
    this.#hints.set(group, leader);
  }
}

function firstThatPasses<Item>(
  items: readonly Item[],
  test: (item: Item) => Promise<boolean>,
): Promise<Item | undefined> {
  return new Promise((resolve) => {
    const tests = items.map(async (item) => {
      if (await test(item)) resolve(item);
    });
    void Promise.allSettled(tests).then(() => resolve(undefined));
  });
}
