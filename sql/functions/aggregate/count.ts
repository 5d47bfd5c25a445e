import { BIGINT } from '../../../values/index.js';
import { type Accumulator, aggregate } from '../definition.js';
import { NO_GROUPS, withRoom } from './group-arrays.js';

class Count implements Accumulator {
  #counts = NO_GROUPS;

  get bytes(): number {
    return this.#counts.byteLength;
  }

  reserve(groupCount: number): void {
    this.#counts = withRoom(this.#counts, groupCount);
  }

  add(group: number): void {
    this.#counts[group]!++;
  }

  merge(group: number, count: number): void {
    this.#counts[group]! += count;
  }

  partial(group: number): number {
    return this.result(group);
  }

  result(group: number): number {
    return this.#counts[group]!;
  }
}

export const countFunctions = [
  aggregate('count', 'Counts rows, or the values that are not NULL.', [
    {
      parameters: [],
      optional: ['any'],
      returns: BIGINT,
      partialTypes: () => [BIGINT],
      create: () => new Count(),
    },
  ]),
];
