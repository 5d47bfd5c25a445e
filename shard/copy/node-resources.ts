import type { SegmentReaders } from '../read/segment-readers.js';
import type { Throttle } from '../recovery/throttle.js';
import type { ShardStoreOptions } from '../shard-interface.js';
import type { BufferBudget } from './buffer-budget.js';
import type { Semaphore } from './semaphore.js';

/** What the copies on one node share. */
export interface NodeResources extends Omit<ShardStoreOptions, 'limits'> {
  /** The main thread's. */
  readonly readers: SegmentReaders;
  readonly budget: BufferBudget;
  readonly flushSlots: Semaphore;
  readonly mergeSlots: Semaphore;
  readonly recoveryThrottle: Throttle;
  /** Removes a file or a folder in the background. */
  readonly discard: (path: string) => void;
}
