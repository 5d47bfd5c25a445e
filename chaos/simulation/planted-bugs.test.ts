import { expect, onTestFinished, test } from 'vitest';
import { SharedLog } from '../../log/shared-log.js';
import { Candidate } from '../../raft/core/candidate.js';
import { StoredState } from '../../raft/core/generated/stored-state.js';
import { quorumValue } from '../../raft/core/membership.js';
import { RaftCore } from '../../raft/core/raft-core.js';
import { GroupSnapshots } from '../../raft/host/snapshot/group-snapshots.js';
import { LocalCopy } from '../../shard/copy/local-copy.js';
import { Outcomes } from '../../shard/state/outcomes.js';
import { StateHeader } from '../../shard/state/state-header.js';
import type { ViolationKind } from './checks/violation.js';
import type { Scenario } from './scenario.js';
import { simulate } from './simulate.js';

/** Each bug shows within the first few. The rest are for when a change shifts the random stream. */
const MAX_SEEDS = 200;

function replace<Owner, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  faulty: (original: Owner[Name]) => Owner[Name],
) {
  const original = owner[name];
  owner[name] = faulty(original);
  onTestFinished(() => void (owner[name] = original));
}

async function expectToCatch(kind: ViolationKind, profile: Partial<Scenario>) {
  const tableParameters = { number_of_replicas: '2' };
  const scenario = { founders: 3, workloads: ['set'], rounds: 12, tableParameters, ...profile };
  const found = [];
  for (let seed = 1; seed <= MAX_SEEDS && found.at(-1) !== kind; seed++) {
    found.push((await simulate(seed, { scenario })).violation?.kind);
  }
  expect(found).toContain(kind);
}

test('acknowledging before fsync is caught', async () => {
  replace(
    SharedLog.prototype,
    'sync',
    (sync) =>
      function (this: SharedLog) {
        void sync.call(this);
        return Promise.resolve();
      },
  );
  await expectToCatch('committedEntryChanged', {
    faults: { 'crash of all': 1 },
    ...{ longestFaultMs: 10, longestPauseMs: 3000, latencyMs: 0.1, syncMs: 20 },
  });
});

test('reading without ReadIndex is caught', async () => {
  replace(
    LocalCopy.prototype,
    'read',
    () =>
      function (this: LocalCopy) {
        return Promise.resolve().then(() => this.readLocal());
      },
  );
  await expectToCatch('wrongReply', {
    faults: { crash: 2, 'crash of all': 1, pause: 1 },
    ...{ longestFaultMs: 300, longestPauseMs: 1000 },
  });
});

test("committing an older term's entry is caught", async () => {
  replace(
    RaftCore.prototype,
    'flush',
    (flush) =>
      function (this: RaftCore) {
        const { log, leadership } = this;
        const matchIndexOf = (voter: string) =>
          leadership?.followers.get(voter)?.matchIndex ?? log.syncedIndex;
        if (leadership) log.commitTo(quorumValue(log.membership, matchIndexOf));
        flush.call(this);
      },
  );
  await expectToCatch('unsafeCommit', {
    faults: {
      'crash of a new leader': 4,
      'isolation of a new leader': 1,
      'silent crash': 1,
      crash: 1,
    },
    raftLimits: { appendBytes: 1, inflightAppends: 1 },
    ...{ longestFaultMs: 6000, longestPauseMs: 1000, latencyMs: 8, syncMs: 0.5 },
  });
});

test('forgetting a vote is caught', async () => {
  replace(StoredState as { decode: typeof StoredState.decode }, 'decode', (decode) => (bytes) => ({
    ...decode(bytes),
    vote: undefined,
  }));
  await expectToCatch('twoVotes', {
    rounds: 25,
    faults: { 'crash after a vote': 3, delay: 2, 'connection reset': 2, 'leader transfer': 1 },
    ...{ longestFaultMs: 6000, longestPauseMs: 1000, latencyMs: 1, syncMs: 0.5 },
  });
});

test('two leaders in one term are caught', async () => {
  replace(
    Candidate.prototype,
    'count',
    (count) =>
      function (this: Candidate, voter, reply) {
        count.call(this, voter, { ...reply, granted: true });
      },
  );
  await expectToCatch('twoLeaders', {
    faults: { delay: 1, 'connection reset': 2, crash: 1 },
    ...{ longestFaultMs: 2000, longestPauseMs: 1000, latencyMs: 8 },
  });
});

test("forgetting a retry's outcome is caught", async () => {
  replace(Outcomes.prototype, 'once', () => (_proposal, _nowMs, run) => run());
  await expectToCatch('appliedTwice', {
    faults: { 'reset after a commit': 1, 'crash after a commit': 1 },
    ...{ longestPauseMs: 1000, latencyMs: 8 },
  });
});

test('state that a restart forgets is caught', async () => {
  replace(
    StateHeader.prototype,
    'toRecord',
    (toRecord) =>
      function (this: StateHeader) {
        return { ...toRecord.call(this), lastWriteRaftTerm: 0 };
      },
  );
  await expectToCatch('copiesDiffer', {
    faults: { crash: 1, 'forced flush': 2 },
    longestFaultMs: 100,
  });
});

test('a copy that never catches up is caught', async () => {
  replace(GroupSnapshots.prototype, 'sendTo', () => () => undefined);
  await expectToCatch('noProgress', { faults: { 'new node': 1 }, rounds: 1 });
});
