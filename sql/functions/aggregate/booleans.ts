import { BOOLEAN, type Value } from '../../../values/index.js';
import { type Accumulator, aggregate, type AggregateOverload } from '../definition.js';
import { NO_GROUPS, withRoom } from './group-arrays.js';

const State = { empty: 0, undecided: 1, decided: 2 };

/** One row with the decisive value settles the result. */
class Verdict implements Accumulator {
  #states = NO_GROUPS;
  readonly #decisive: boolean;

  constructor(decisive: boolean) {
    this.#decisive = decisive;
  }

  get bytes(): number {
    return this.#states.byteLength;
  }

  reserve(groupCount: number): void {
    this.#states = withRoom(this.#states, groupCount);
  }

  add(group: number, value: boolean): void {
    const state = value === this.#decisive ? State.decided : State.undecided;
    if (state > this.#states[group]!) this.#states[group] = state;
  }

  merge(group: number, value: boolean): void {
    this.add(group, value);
  }

  partial(group: number): Value {
    return this.result(group);
  }

  result(group: number): Value {
    const state = this.#states[group];
    return state === State.empty ? null : (state === State.decided) === this.#decisive;
  }
}

function decidedBy(decisive: boolean): AggregateOverload {
  return {
    parameters: [BOOLEAN],
    returns: BOOLEAN,
    partialTypes: () => [BOOLEAN],
    create: () => new Verdict(decisive),
  };
}

export const booleanFunctions = [
  aggregate('bool_and', 'Whether all the values are true.', [decidedBy(false)], {
    aliases: ['every'],
  }),
  aggregate('bool_or', 'Whether any value is true.', [decidedBy(true)]),
];
