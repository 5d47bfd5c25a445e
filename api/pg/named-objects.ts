import { type ErrorKind, SqlError } from '../../values/index.js';

export interface NamingRules<Item> {
  readonly noun: string;
  readonly limit: number;
  readonly unknown: ErrorKind;
  readonly duplicate: ErrorKind;
  readonly dispose?: (item: Item) => void;
}

/** A connection's statements or portals. The unnamed one is replaced; any other must be closed. */
export class NamedObjects<Item> {
  readonly #rules: NamingRules<Item>;
  readonly #named = new Map<string, Item>();
  #unnamed: Item | undefined;

  constructor(rules: NamingRules<Item>) {
    this.#rules = rules;
  }

  find(name: string): Item | undefined {
    return name === '' ? this.#unnamed : this.#named.get(name);
  }

  get(name: string): Item {
    const item = this.find(name);
    if (item !== undefined) return item;
    throw new SqlError(this.#rules.unknown, `${this.#rules.noun} "${name}" does not exist`);
  }

  add(name: string, item: Item): void {
    const { noun, limit, duplicate } = this.#rules;
    if (name === '') {
      this.drop(name);
      this.#unnamed = item;
    } else if (this.#named.has(name)) {
      throw new SqlError(duplicate, `${noun} "${name}" already exists`);
    } else if (this.#named.size >= limit) {
      const message = `A connection may have at most ${limit} named ${noun}s; close some first`;
      throw new SqlError('limitExceeded', message);
    } else {
      this.#named.set(name, item);
    }
  }

  drop(name: string): void {
    const item = this.find(name);
    if (item === undefined) return;
    if (name === '') this.#unnamed = undefined;
    else this.#named.delete(name);
    this.#rules.dispose?.(item);
  }

  dropNamed(): void {
    for (const name of this.#named.keys()) this.drop(name);
  }
}
