import type { LogOptions } from '../../log/index.js';
import type { RaftHostOptions, Random } from '../../raft/index.js';
import type { StoreLimits } from '../../shard/index.js';
import { below, pick } from '../workloads/workload.js';
import { chooseReplicas } from './faults/administration.js';
import { FAULTS, type FaultName } from './faults/all-faults.js';

/** All that a seed decides before its run begins. */
export interface Scenario {
  readonly founders: number;
  /** The names of the workloads that run side by side. */
  readonly workloads: readonly string[];
  /** A round is a burst of statements, a fault in its midst, and a pause. */
  readonly rounds: number;
  readonly longestPauseMs: number;
  /** How often each fault is chosen, relative to the others. */
  readonly faults: Readonly<Partial<Record<FaultName, number>>>;
  readonly longestFaultMs: number;
  /** The usual time that a frame and an fsync take. */
  readonly latencyMs: number;
  readonly syncMs: number;
  /** Whether every shard always has three copies or more, so that one may be destroyed. */
  readonly isRedundant: boolean;
  /** The position of the one machine whose data may be damaged or wiped. */
  readonly fragileMachine: number;
  readonly tableParameters: Readonly<Record<string, string>>;
  readonly logLimits: Pick<LogOptions, 'fileBytes' | 'retainedFiles' | 'cacheBytes'>;
  readonly raftLimits: RaftHostOptions['limits'];
  readonly storeLimits: Partial<StoreLimits>;
}

const WORKLOADS = ['registers', 'counters', 'set', 'definitions'];

/** Each run leaves out many faults and most workloads, so that the rest go deeper. */
export function chooseScenario(random: Random): Scenario {
  const founders = pick(random, [1, 2, 3, 3, 3, 3, 3, 3, 4, 5]);
  const isRedundant = founders >= 3 && random() < 0.7;
  const workloadCount = pick(random, [1, 1, 1, 1, 1, 2]);
  const faults = Object.entries(FAULTS).filter(([name]) => name === 'crash' || random() < 0.5);
  return {
    founders,
    workloads: [...new Set(Array.from({ length: workloadCount }, () => pick(random, WORKLOADS)))],
    rounds: 3 + below(random, 9),
    longestPauseMs: pick(random, [300, 2000, 2000, 4000]),
    faults: Object.fromEntries(faults.map(([name, { weight }]) => [name, weight])),
    longestFaultMs: random() < 0.02 ? 45_000 : pick(random, [2000, 6000, 6000]),
    latencyMs: pick(random, [0.1, 1, 1, 8]),
    syncMs: pick(random, [0.5, 4, 4, 20]),
    isRedundant,
    fragileMachine: below(random, founders),
    tableParameters: {
      number_of_replicas: chooseReplicas(random, isRedundant),
      'translog.flush_threshold_size': pick(random, ['500b', '2kb', '2kb', '1mb']),
      'soft_deletes.retention_lease.period': pick(random, ['100ms', '1s', '12h']),
      'history.retention': pick(random, ['0s', '0s', '1s', '1h']),
      'unassigned.node_left.delayed_timeout': pick(random, ['500ms', '2s', '1m']),
    },
    logLimits: {
      fileBytes: pick(random, [2048, 8192, 8192, 65_536]),
      retainedFiles: 2 + below(random, 3),
      cacheBytes: pick(random, [0, 4096, 2 ** 20]),
    },
    raftLimits: pick(random, [{}, { appendBytes: 1 }, { appendBytes: 256, inflightAppends: 2 }]),
    storeLimits: {
      blockCacheBytes: pick(random, [1024, 2 ** 20]),
      maxOpenFiles: pick(random, [2, 64]),
      recoveryBytesPerSecond: pick(random, [20_000, 2 ** 25]),
    },
  };
}
