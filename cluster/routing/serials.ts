/** Numbers one sender's proposals, and knows which of them are still awaited in each group. */
export class Serials {
  #last = 0;
  /** Each set is in ascending order. */
  readonly #awaited = new Map<number, Set<number>>();

  /** Runs `send` with a new serial, which holds the group's low-water mark back until it ends. */
  async with<Result>(
    group: number,
    send: (stamp: { serial: number; lowWaterMark: number }) => Promise<Result>,
  ): Promise<Result> {
    const serial = ++this.#last;
    const awaited = this.#awaited.get(group) ?? new Set();
    this.#awaited.set(group, awaited.add(serial));
    const [lowWaterMark = serial] = awaited;
    try {
      return await send({ serial, lowWaterMark });
    } finally {
      awaited.delete(serial);
      if (awaited.size === 0) this.#awaited.delete(group);
    }
  }
}
