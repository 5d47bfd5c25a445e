import type { Database } from 'sqlite3';
import type { GroupId } from '../../raft/index.js';
import type { CommitStore } from './commit-store.js';

const FORMAT_VERSION = 1;
const SCHEMA = `
  CREATE TABLE IF NOT EXISTS identity (id INTEGER PRIMARY KEY CHECK (id = 0), bytes BLOB NOT NULL);
  CREATE TABLE IF NOT EXISTS commit_points (id INTEGER PRIMARY KEY, bytes BLOB NOT NULL);
  PRAGMA user_version = ${FORMAT_VERSION};`;

/** Another process has the store open. */
export class CommitStoreLockedError extends Error {
  constructor(readonly path: string) {
    super(`${path} is in use by another process`);
  }
}

interface Change {
  readonly sql: string;
  readonly parameters: readonly (number | Buffer)[];
}

interface Row {
  readonly id: number;
  readonly bytes: Buffer;
}

/**
 * The commit store of a real node. It holds SQLite's exclusive lock while it is open, which the
 * operating system releases however the process ends.
 */
export class SqliteCommitStore implements CommitStore {
  readonly #database: Database;
  #last: Promise<unknown> = Promise.resolve();
  /** The transaction that has not begun yet, which new changes join. */
  #next: { readonly changes: Change[]; readonly done: Promise<void> } | undefined;

  private constructor(database: Database) {
    this.#database = database;
  }

  /** The file's folder must exist. Rejects with a `CommitStoreLockedError` if it is in use. */
  static async open(path: string, { create = true } = {}): Promise<SqliteCommitStore> {
    // Loaded here because workers import this layer too, and must not load the addon.
    const { default: sqlite } = await import('sqlite3');
    const mode = sqlite.OPEN_READWRITE | sqlite.OPEN_FULLMUTEX | (create ? sqlite.OPEN_CREATE : 0);
    const database = await new Promise<Database>((resolve, reject) => {
      const opened: Database = new sqlite.Database(path, mode, (error) =>
        error ? reject(error) : resolve(opened),
      );
    });
    database.configure('busyTimeout', 0);
    const store = new SqliteCommitStore(database);
    try {
      await store.#prepare(path);
    } catch (error) {
      await store.close();
      const locked = error instanceof Error && 'code' in error && error.code === 'SQLITE_BUSY';
      throw locked ? new CommitStoreLockedError(path) : error;
    }
    return store;
  }

  async readIdentity(): Promise<Uint8Array | undefined> {
    const [row] = await this.#inTurn(() => this.#query<Row>('SELECT id, bytes FROM identity'));
    return row?.bytes;
  }

  saveIdentity(identity: Uint8Array): Promise<void> {
    return this.#change('REPLACE INTO identity VALUES (0, ?)', Buffer.from(identity));
  }

  async readCommitPoints(): Promise<Map<GroupId, Uint8Array>> {
    const rows = await this.#inTurn(() => this.#query<Row>('SELECT id, bytes FROM commit_points'));
    return new Map(rows.map(({ id, bytes }) => [id, bytes]));
  }

  saveCommitPoint(group: GroupId, commitPoint: Uint8Array): Promise<void> {
    return this.#change(
      'REPLACE INTO commit_points VALUES (?, ?)',
      group,
      Buffer.from(commitPoint),
    );
  }

  removeCommitPoint(group: GroupId): Promise<void> {
    return this.#change('DELETE FROM commit_points WHERE id = ?', group);
  }

  close(): Promise<void> {
    return this.#inTurn(
      () =>
        new Promise((resolve, reject) => {
          this.#database.close((error) => (error ? reject(error) : resolve()));
        }),
    );
  }

  async #prepare(path: string): Promise<void> {
    await this.#execute(`
      PRAGMA locking_mode = EXCLUSIVE;
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = FULL;
      PRAGMA wal_autocheckpoint = 256;
      BEGIN EXCLUSIVE;`);
    const [row] = await this.#query<{ user_version: number }>('PRAGMA user_version');
    const version = row?.user_version ?? 0;
    if (version === 0) await this.#execute(SCHEMA);
    else if (version !== FORMAT_VERSION) {
      throw new Error(
        `${path} has format version ${version}, but this Flotilla reads version ${FORMAT_VERSION}`,
      );
    }
    await this.#execute('COMMIT');
  }

  #change(sql: string, ...parameters: Change['parameters']): Promise<void> {
    if (!this.#next) {
      const changes: Change[] = [];
      this.#next = { changes, done: this.#inTurn(() => this.#commit(changes)) };
    }
    this.#next.changes.push({ sql, parameters });
    return this.#next.done;
  }

  async #commit(changes: readonly Change[]): Promise<void> {
    if (this.#next?.changes === changes) this.#next = undefined;
    await this.#execute('BEGIN');
    try {
      for (const { sql, parameters } of changes) await this.#query(sql, parameters);
      await this.#execute('COMMIT');
    } catch (error) {
      // After some errors SQLite has rolled back already, and refuses to do it again.
      await this.#execute('ROLLBACK').catch(() => undefined);
      throw error;
    }
  }

  #inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    // A later change must not overtake this action by joining an earlier transaction.
    this.#next = undefined;
    const result = this.#last.then(action);
    this.#last = result.catch(() => undefined);
    return result;
  }

  #execute(sql: string): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#database.exec(sql, (error) => (error ? reject(error) : resolve()));
    });
  }

  #query<Result>(sql: string, parameters: Change['parameters'] = []): Promise<Result[]> {
    return new Promise((resolve, reject) => {
      this.#database.all<Result>(sql, parameters, (error, rows) =>
        error ? reject(error) : resolve(rows),
      );
    });
  }
}
