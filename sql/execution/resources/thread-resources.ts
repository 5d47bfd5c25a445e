import type { Clock, Random } from '../../../raft/index.js';
import type { ShardScanner } from '../../../shard/index.js';
import type { MemoryPool } from './memory.js';
import type { SpillSpace } from './spill-space.js';

/** What all the fragments on one thread share. */
export interface ThreadResources {
  /** 0 is the main thread. */
  readonly thread: number;
  readonly clock: Clock;
  readonly random: Random;
  readonly scanner: ShardScanner;
  readonly memory: MemoryPool;
  readonly spill: SpillSpace;
}
