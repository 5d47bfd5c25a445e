const REGISTER_BITS = 10;
const REGISTERS = 2 ** REGISTER_BITS;

/** HyperLogLog: estimates how many distinct hashes it was given, typically within 3%. */
export class DistinctCounter {
  readonly #registers = new Uint8Array(REGISTERS);

  add(hash: number): void {
    const register = hash & (REGISTERS - 1);
    const rank = Math.clz32(hash | (REGISTERS - 1)) + 1;
    if (rank > this.#registers[register]!) this.#registers[register] = rank;
  }

  get estimate(): number {
    let sum = 0;
    let empty = 0;
    for (const rank of this.#registers) {
      sum += 2 ** -rank;
      if (rank === 0) empty++;
    }
    const raw = (0.7213 / (1 + 1.079 / REGISTERS)) * (REGISTERS ** 2 / sum);
    const isSmall = raw <= 2.5 * REGISTERS && empty > 0;
    return Math.round(isSmall ? REGISTERS * Math.log(REGISTERS / empty) : raw);
  }
}
