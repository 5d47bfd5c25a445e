import type { Disk } from '../../log/index.js';

export interface ShardTask {
  readonly kind: 'flush' | 'merge';
}

export interface ShardTaskResult {
  readonly kind: 'written' | 'failed';
}

/** Runs `runShardTask` somewhere else. Tasks and results survive structured cloning. */
export interface TaskRunner {
  run(task: ShardTask): Promise<ShardTaskResult>;
}

export interface TaskEnvironment {
  readonly disk: Disk;
}

/** Never rejects: a failure is a result. */
export declare function runShardTask(
  task: ShardTask,
  environment: TaskEnvironment,
): Promise<ShardTaskResult>;

/** Runs tasks on the calling thread. */
export declare function inlineTaskRunner(environment: TaskEnvironment): TaskRunner;
