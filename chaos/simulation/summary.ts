import { FAULTS } from './faults/all-faults.js';
import type { SimulationResult } from './simulate.js';
import { EVENTS } from './trace.js';

interface Tally {
  times: number;
  seeds: number;
}

/** How often each fault and event happened over many seeds. */
export class Summary {
  readonly faults = talliesOf(Object.keys(FAULTS));
  readonly events = talliesOf(EVENTS);
  readonly failedSeeds: number[] = [];
  #seeds = 0;
  #simulatedMs = 0;

  add(result: SimulationResult): void {
    this.#seeds++;
    this.#simulatedMs += result.simulatedMs;
    if (result.violation) this.failedSeeds.push(result.seed);
    for (const part of ['faults', 'events'] as const) {
      for (const [name, count = 0] of Object.entries(result[part])) {
        const { times, seeds } = this[part].get(name) ?? { times: 0, seeds: 0 };
        this[part].set(name, { times: times + count, seeds: seeds + 1 });
      }
    }
  }

  format(cpuMs: number): string {
    const failed = this.failedSeeds.toSorted((first, second) => first - second);
    return [
      ...table('Fault', this.faults),
      ...table('Event', this.events),
      `Seeds: ${this.#seeds}, each ${(this.#simulatedMs / this.#seeds / 1000).toFixed(1)} simulated s ` +
        `and ${(cpuMs / this.#seeds).toFixed()} ms of CPU on average`,
      failed.length === 0 ? 'No violation' : `Failed: ${failed.join(' ')}`,
    ].join('\n');
  }
}

function talliesOf(names: readonly string[]): Map<string, Tally> {
  return new Map(names.map((name) => [name, { times: 0, seeds: 0 }]));
}

function table(title: string, tallies: ReadonlyMap<string, Tally>): string[] {
  const line = (name: string, times: number | string, seeds: number | string): string =>
    name.padEnd(32) + String(times).padStart(10) + String(seeds).padStart(10);
  const rows = [...tallies].map(([name, { times, seeds }]) => line(name, times, seeds));
  return [line(title, 'Times', 'In seeds'), ...rows, ''];
}
