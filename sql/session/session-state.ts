import type { Setting } from '../../values/index.js';
import { Cursors } from './cursors.js';
import type { SessionOptions } from './session-interface.js';
import { ALL_SESSION_SETTINGS, SESSION_SETTINGS } from './session-settings.js';

type Values = Map<Setting<unknown>, unknown>;

interface Transaction {
  /** What SET LOCAL has set. */
  readonly values: Values;
  /** Whether a ROLLBACK would have to undo something. */
  wrote: boolean;
}

export const SUPERUSER = 'crate';

/** What a client's earlier statements have left for its later ones. */
export class SessionState {
  readonly options: SessionOptions;
  readonly cursors = new Cursors();
  readonly #defaults: Values = new Map();
  readonly #values: Values = new Map();
  #transaction: Transaction | undefined;
  #texts: Readonly<Record<string, string>> | undefined;

  constructor(options: SessionOptions) {
    this.options = options;
    if (options.defaultSchema !== undefined)
      this.#defaults.set(SESSION_SETTINGS.searchPath, [options.defaultSchema]);
  }

  get inTransaction(): boolean {
    return this.#transaction !== undefined;
  }

  get<Value>(wanted: Setting<Value>): Value {
    return (this.#transaction?.values.get(wanted) ??
      this.#values.get(wanted) ??
      this.defaultOf(wanted)) as Value;
  }

  defaultOf<Value>(wanted: Setting<Value>): Value {
    return (this.#defaults.get(wanted) ?? wanted.default) as Value;
  }

  /** Outside a transaction, a local value has nothing to last for. */
  set<Value>(wanted: Setting<Value>, value: Value, scope: 'session' | 'local' = 'session'): void {
    this.#transaction?.values.delete(wanted);
    (scope === 'local' ? this.#transaction?.values : this.#values)?.set(wanted, value);
    this.#texts = undefined;
  }

  resetAll(): void {
    for (const each of ALL_SESSION_SETTINGS) this.set(each, this.defaultOf(each));
  }

  /** Every setting, as SHOW prints it. */
  get texts(): Readonly<Record<string, string>> {
    return (this.#texts ??= Object.fromEntries(
      ALL_SESSION_SETTINGS.map((each) => [each.name, each.format(this.get(each))]),
    ));
  }

  begin(): void {
    this.#transaction ??= { values: new Map(), wrote: false };
  }

  noteWrite(): void {
    if (this.#transaction) this.#transaction.wrote = true;
  }

  /** Says whether anything was written since BEGIN. */
  async endTransaction(): Promise<boolean> {
    const wrote = this.#transaction?.wrote ?? false;
    this.#transaction = this.#texts = undefined;
    await this.cursors.closeAll(({ hold }) => !hold);
    return wrote;
  }
}
