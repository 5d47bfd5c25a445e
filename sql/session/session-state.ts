import type { Setting } from '../../values/index.js';
import type { SessionOptions } from './session-interface.js';
import { SESSION_SETTINGS } from './session-settings.js';

/** What a client's earlier statements have left for its later ones. */
export class SessionState {
  readonly options: SessionOptions;
  inTransaction = false;
  readonly #values = new Map<Setting<unknown>, unknown>();
  #texts: Readonly<Record<string, string>> | undefined;

  constructor(options: SessionOptions) {
    this.options = options;
  }

  get<Value>(wanted: Setting<Value>): Value {
    if (this.#values.has(wanted)) return this.#values.get(wanted) as Value;
    const { defaultSchema } = this.options;
    const usesSchema =
      wanted.name === SESSION_SETTINGS.searchPath.name && defaultSchema !== undefined;
    return usesSchema ? ([defaultSchema] as Value) : wanted.default;
  }

  /** Without a value, it goes back to its default. */
  set<Value>(wanted: Setting<Value>, value: Value | undefined): void {
    if (value === undefined) this.#values.delete(wanted);
    else this.#values.set(wanted, value);
    this.#texts = undefined;
  }

  /** Every setting, as SHOW prints it. */
  get texts(): Readonly<Record<string, string>> {
    return (this.#texts ??= Object.fromEntries(
      Object.values<Setting<unknown>>(SESSION_SETTINGS).map((each) => [
        each.name,
        each.format(this.get(each)),
      ]),
    ));
  }
}
