/**
 * Lets one node's changes of a row take turns. Racing would still be correct, but of n changes
 * that read the same version, all but one have to start again.
 */
export class KeyQueue {
  readonly #lastInLine = new Map<string, Promise<unknown>>();

  /** Without a key, the work starts at once. */
  async run<Result>(key: string | undefined, work: () => Promise<Result>): Promise<Result> {
    if (key === undefined) return work();
    const turn = this.#lastInLine.get(key)?.then(work, work) ?? work();
    this.#lastInLine.set(key, turn);
    try {
      return await turn;
    } finally {
      if (this.#lastInLine.get(key) === turn) this.#lastInLine.delete(key);
    }
  }
}
