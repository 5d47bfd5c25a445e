/** Work in the background, which closing waits for. */
export class PendingWork {
  readonly #promises = new Set<Promise<unknown>>();

  /** Gives the promise back. Its failure is the caller's to handle. */
  add<Result>(promise: Promise<Result>): Promise<Result> {
    const forget = (): boolean => this.#promises.delete(promise);
    this.#promises.add(promise);
    promise.then(forget, forget);
    return promise;
  }

  async finished(): Promise<void> {
    while (this.#promises.size > 0) await Promise.allSettled(this.#promises);
  }
}
