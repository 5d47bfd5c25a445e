import { type Clock, type Random, sleep } from '../../raft/index.js';
import { type Operation, type Violation, violation } from '../checkers/history.js';
import type { SqlClient } from './client.js';

export interface WorkloadOptions {
  readonly clock: Clock;
  readonly random: Random;
  /** The `WITH (...)` clause of every table, if any. */
  readonly tableParameters?: string;
}

/** Statements that many clients run at once on tables of its own, and the check of the answers. */
export interface Workload {
  readonly name: string;
  /** Those that have ended. */
  readonly operations: readonly Operation[];
  /** Makes its tables, before any fault. It rejects if that fails. */
  setUp(client: SqlClient): Promise<void>;
  /** Runs and records one random statement. It never rejects. */
  step(client: SqlClient): Promise<void>;
  /** Reads everything, after the faults have healed, and says whether that worked. */
  readAll(client: SqlClient): Promise<boolean>;
  /** Every step must have ended by now. */
  check(): Violation[];
}

export interface Pacing extends Pick<WorkloadOptions, 'clock' | 'random'> {
  readonly meanPauseMs: number;
  /** Ends the loop once the statement under way has ended. */
  readonly signal: AbortSignal;
}

/** One client's loop. */
export async function drive(workload: Workload, client: SqlClient, pacing: Pacing): Promise<void> {
  const { clock, random, meanPauseMs, signal } = pacing;
  while (!signal.aborted) {
    await workload.step(client);
    // Mostly until a beat that all clients share, so that even few statements race with each other.
    const untilBeatMs = meanPauseMs - (clock.monotonicMs() % meanPauseMs);
    await sleep(clock, random() < 0.7 ? Math.ceil(untilBeatMs) : random() * 2 * meanPauseMs);
  }
}

/** The workload's own check, and the ones that hold for any: no strange error, and some success. */
export function judge(workload: Workload, minimumSuccesses: number): Violation[] {
  const { name, operations } = workload;
  const violations = operations
    .filter(({ outcome }) => outcome === 'unexpected')
    .map((operation) => violation(`Unexpected error: ${operation.error ?? ''}`, operation));
  const succeeded = operations.filter(({ outcome }) => outcome === 'ok');
  const reads = succeeded.filter(({ call }) => call.kind.startsWith('read')).length;
  const writes = succeeded.length - reads;
  if (Math.min(reads, writes) < minimumSuccesses) {
    const counts = `${reads} reads and ${writes} writes of ${name} succeeded`;
    violations.push(violation(`Only ${counts}, and a proof takes ${minimumSuccesses} of each`));
  }
  return [...violations, ...workload.check()];
}

/** A whole number from 0 up to, but without, `count`. */
export function below(random: Random, count: number): number {
  return Math.floor(random() * count);
}

export function pick<Item>(random: Random, items: readonly Item[]): Item {
  return items[below(random, items.length)]!;
}

/** One of the keys, each as often as its share of the weights. */
export function pickWeighted<Key extends string>(
  random: Random,
  weights: Readonly<Record<Key, number>>,
): Key {
  const entries = Object.entries(weights) as [Key, number][];
  let rest = random() * entries.reduce((sum, [, weight]) => sum + weight, 0);
  return (entries.find(([, weight]) => (rest -= weight) < 0) ?? entries[0]!)[0];
}

export function shuffled<Item>(random: Random, items: readonly Item[]): Item[] {
  const rest = [...items];
  return items.flatMap(() => rest.splice(below(random, rest.length), 1));
}
