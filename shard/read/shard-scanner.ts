import type { Disk } from '../../log/index.js';
import type { ScanBlock, ScanCounters, ScanRequest } from '../scan-request.js';
import type { ShardView } from './shard-view.js';

export interface ScannerOptions {
  readonly disk: Disk;
  readonly blockCacheBytes: number;
  readonly maxOpenFiles?: number;
}

/** One thread's way to read any shard. */
export declare class ShardScanner {
  constructor(options: ScannerOptions);
  scan(view: ShardView, request: ScanRequest, counters: ScanCounters): Iterable<ScanBlock>;
  close(): void;
}

/** Whether an error, even one that has crossed from a worker, says that a file is damaged. */
export declare function isCorruption(error: unknown): error is Error;
