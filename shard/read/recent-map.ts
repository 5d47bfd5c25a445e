/** A map of bounded size, which drops entries that have not been asked for lately. */
export class RecentMap<Content> {
  readonly #capacity: number;
  readonly #onDrop: (content: Content) => void;
  #recent = new Map<string, Content>();
  #older = new Map<string, Content>();

  constructor(capacity: number, onDrop: (content: Content) => void) {
    this.#capacity = capacity;
    this.#onDrop = onDrop;
  }

  get(key: string): Content | undefined {
    const recent = this.#recent.get(key);
    if (recent !== undefined) return recent;
    const older = this.#older.get(key);
    if (older === undefined) return undefined;
    this.#older.delete(key);
    return this.set(key, older);
  }

  /** For a key that is not in the map. Gives the content back. */
  set(key: string, content: Content): Content {
    if (this.#recent.size >= this.#capacity / 2) this.#age();
    this.#recent.set(key, content);
    return content;
  }

  delete(key: string): void {
    for (const map of [this.#recent, this.#older]) {
      const content = map.get(key);
      if (content !== undefined && map.delete(key)) this.#onDrop(content);
    }
  }

  clear(): void {
    this.#age();
    this.#age();
  }

  #age(): void {
    for (const content of this.#older.values()) this.#onDrop(content);
    this.#older = this.#recent;
    this.#recent = new Map();
  }
}
