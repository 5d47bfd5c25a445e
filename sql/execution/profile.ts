import type { Clock } from '../../raft/index.js';
import { nodesOf } from '../planner/plan-tree.js';
import type { Plan } from '../planner/plan.js';
import { type Chunks, selectedCount } from './chunk.js';
import type { NodeProfile } from './generated/fragment.js';

type Counters = { -readonly [Name in keyof NodeProfile]: number };

export function noCounts(): Counters {
  return { rows: 0, timeMs: 0, blocksRead: 0, blocksSkipped: 0, indexLookups: 0 };
}

/** What the nodes of a plan did, summed over all threads and nodes, for EXPLAIN ANALYZE. */
export class Profile {
  readonly #counters = new Map<Plan, Counters>();

  of(node: Plan): Counters {
    let counters = this.#counters.get(node);
    if (!counters) this.#counters.set(node, (counters = noCounts()));
    return counters;
  }

  /** Counts the time until each chunk arrives, which includes that of the node's inputs. */
  async *measure(node: Plan, chunks: Chunks, clock: Clock): Chunks {
    const counters = this.of(node);
    let startMs = clock.monotonicMs();
    for await (const chunk of chunks) {
      counters.timeMs += clock.monotonicMs() - startMs;
      counters.rows += selectedCount(chunk);
      yield chunk;
      startMs = clock.monotonicMs();
    }
    counters.timeMs += clock.monotonicMs() - startMs;
  }

  export(plan: Plan): NodeProfile[] {
    return nodesOf(plan).map((node) => this.of(node));
  }

  /** Adds what another thread exported for the same plan. */
  import(plan: Plan, profiles: readonly NodeProfile[]): void {
    nodesOf(plan).forEach((node, index) => {
      const counters = this.of(node);
      for (const name of Object.keys(counters) as (keyof Counters)[]) {
        counters[name] += profiles[index]?.[name] ?? 0;
      }
    });
  }
}
