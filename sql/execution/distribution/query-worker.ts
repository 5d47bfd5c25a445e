// What runs on a worker thread, and the interface through which the main thread hands it work.
import { join } from 'node:path';
import type { Disk } from '../../../log/index.js';
import type { Clock, Random } from '../../../raft/index.js';
import { ShardScanner } from '../../../shard/index.js';
import { type CopyTask, runCopyTask } from '../../statements/copy/copy-tasks.js';
import { executeFragment } from '../execute.js';
import { encodePlan, framesOf, fromMessage, toMessage } from '../fragment-codec.js';
import type { FragmentMessage } from '../generated/fragment.js';
import type { MemoryPool } from '../resources/memory.js';
import { SpillSpace } from '../resources/spill-space.js';
import type { ThreadResources } from '../resources/thread-resources.js';
import type { Coordinator, ScanInput } from '../runtime.js';

/** Tasks and calls survive structured cloning. Both are answered by a stream of encoded frames. */
export type QueryTask =
  | { readonly kind: 'scan'; readonly fragment: FragmentMessage; readonly input: ScanInput }
  | { readonly kind: 'root'; readonly fragment: FragmentMessage }
  | { readonly kind: 'copy'; readonly task: CopyTask };

/** What a root fragment on a worker asks of its `Coordinator`. */
export type CoordinatorCall =
  | { readonly kind: 'gather'; readonly fragment: FragmentMessage }
  | { readonly kind: 'systemTable'; readonly plan: Uint8Array };

export type CallHandler = (call: CoordinatorCall, signal: AbortSignal) => AsyncIterable<Uint8Array>;

export interface QueryRunOptions {
  readonly signal: AbortSignal;
  /** From 0. Without it, the least busy one. */
  readonly worker?: number;
  readonly serve?: CallHandler;
}

/** A node's query threads. Each runs many tasks at once, which take turns. */
export interface QueryWorkers {
  readonly count: number;
  readonly memory: MemoryPool;
  stream(task: QueryTask, options: QueryRunOptions): AsyncIterable<Uint8Array>;
}

export interface ThreadOptions {
  /** 0 is the main thread, and the workers follow. */
  readonly thread: number;
  readonly dataFolder: string;
  readonly memory: MemoryPool;
  readonly disk: Disk;
  readonly clock: Clock;
  readonly random: Random;
}

export function spillFolderOf(dataFolder: string): string {
  return join(dataFolder, 'spill');
}

export function threadResources(
  { dataFolder, disk, ...rest }: ThreadOptions,
  scanner: ShardScanner,
): ThreadResources {
  // A thread that is started again must not meet the files of its predecessor.
  const folder = join(spillFolderOf(dataFolder), `${rest.thread}-${rest.clock.wallMs()}`);
  return { ...rest, scanner, spill: new SpillSpace(disk, folder) };
}

export type QueryWorker = (
  task: QueryTask,
  signal: AbortSignal,
  call: CallHandler,
) => AsyncIterable<Uint8Array>;

export function createQueryWorker(options: ThreadOptions, blockCacheBytes: number): QueryWorker {
  const resources = threadResources(
    options,
    new ShardScanner({ disk: options.disk, blockCacheBytes }),
  );
  return (task, signal, call) => {
    if (task.kind === 'copy') return runCopyTask(task.task, options.disk);
    const coordinator: Coordinator = {
      gather: (fragment, callSignal) =>
        call({ kind: 'gather', fragment: toMessage(fragment) }, callSignal),
      readSystemTable: (scan, callSignal) =>
        call({ kind: 'systemTable', plan: encodePlan(scan) }, callSignal),
    };
    const placement = task.kind === 'scan' ? { scanInput: task.input } : { coordinator };
    return framesOf(
      executeFragment(fromMessage(task.fragment), { resources, signal, ...placement }),
    );
  };
}
