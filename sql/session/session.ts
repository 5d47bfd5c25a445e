import { LRUCache } from 'lru-cache';
import { type Batch, type DataType, SqlError, type Value } from '../../values/index.js';
import type { ParameterType } from '../analyzer/parameters.js';
import { Catalog } from '../catalog/catalog.js';
import { Environment } from '../execution/compiler/environment.js';
import { type ParsedStatement, parseStatements } from '../parser/index.js';
import { commandOf } from '../statements/handlers.js';
import type { Execution, Services } from '../statements/statement.js';
import { declaredTypes, guessedTypes, requireArguments } from './arguments.js';
import type { Job } from './jobs.js';
import { type Preparation, Preparer } from './preparer.js';
import type {
  BulkResult,
  Description,
  Result,
  RunOptions,
  Session,
  SessionOptions,
  Statement,
} from './session-interface.js';
import { findSessionSetting, SESSION_SETTINGS, sessionSettingNamed } from './session-settings.js';
import { SessionState } from './session-state.js';

type SessionStatement = Statement & ParsedStatement;

/** Rows are noted where they are written, since a statement that fails may have written some. */
const DEFINES = /^(CREATE|ALTER|DROP|TRUNCATE)\b/;

const statementsByText = new LRUCache<string, SessionStatement[]>({
  max: 2000,
  maxSize: 2_000_000,
  maxEntrySize: 100_000,
  sizeCalculation: (_statements, text) => text.length + 1,
});

/** Takes a statement from text to result: parse, prepare on a current catalog, and run as a job. */
export class SqlSession implements Session {
  readonly #state: SessionState;
  readonly #services: Services;
  readonly #preparer: Preparer;

  constructor(options: SessionOptions, services: Services) {
    this.#state = new SessionState(options);
    this.#services = services;
    this.#preparer = new Preparer(this.#state, services.cluster, services.resources.clock);
  }

  get inTransaction(): boolean {
    return this.#state.inTransaction;
  }

  parse(text: string): readonly Statement[] {
    let statements = statementsByText.get(text);
    if (!statements) {
      statements = parseStatements(text).map((parsed) => ({
        ...parsed,
        command: commandOf(parsed.statement),
      }));
      statementsByText.set(text, statements);
    }
    return statements;
  }

  async describe(
    described: Statement,
    given: readonly (DataType | undefined)[],
  ): Promise<Description> {
    const { statement, parameterCount } = described as SessionStatement;
    const count = Math.max(parameterCount, given.length);
    const parameterTypes = (await this.#preparer.prepare(statement, declaredTypes(count, given)))
      .parameters.types;
    // Planned again as it will be run, since a column's type may follow from a parameter's.
    const { prepared } = await this.#preparer.prepare(
      statement,
      declaredTypes(count, parameterTypes),
    );
    return { parameterTypes, columns: prepared.columnsIn?.(this.#state) ?? prepared.columns };
  }

  async execute(
    statement: Statement,
    args: readonly Value[],
    options: RunOptions,
  ): Promise<Result> {
    requireArguments(statement.parameterCount, args);
    const job = this.#startJob(statement, options);
    try {
      const { prepared, execution } = await this.#begin(statement, [args], job, options);
      const result = await prepared.run(execution);
      if (result.kind === 'rows') return { ...result, batches: endingJob(result.batches, job) };
      if (DEFINES.test(statement.command)) this.#state.noteWrite();
      await job.end();
      return result;
    } catch (error) {
      await job.end(error);
      throw error;
    }
  }

  async executeBulk(
    statement: Statement,
    bulkArgs: readonly (readonly Value[])[],
    options: RunOptions,
  ): Promise<BulkResult> {
    for (const args of bulkArgs) requireArguments(statement.parameterCount, args);
    const job = this.#startJob(statement, options);
    try {
      const { prepared, execution } = await this.#begin(statement, bulkArgs, job, options);
      if (prepared.columns)
        throw new SqlError('unsupported', 'A statement that returns rows cannot run in bulk');
      const result = await (prepared.runBulk?.(execution, bulkArgs) ??
        this.#runEach(statement, bulkArgs, job, options));
      await job.end();
      return result;
    } catch (error) {
      await job.end(error);
      throw error;
    }
  }

  set(name: string, value: string): void {
    const setting = findSessionSetting(name);
    if (setting) this.#state.set(setting, setting.parse(value));
  }

  show(name: string): string {
    return this.#state.texts[sessionSettingNamed(name).name]!;
  }

  close(): void {
    // Nobody is left to hear of a spill file that would not go; the next start removes it.
    this.#state.cursors.closeAll().catch(() => undefined);
  }

  async #runEach(
    statement: Statement,
    bulkArgs: readonly (readonly Value[])[],
    job: Job,
    options: RunOptions,
  ): Promise<BulkResult> {
    const rowCounts = new Float64Array(bulkArgs.length);
    const errors = new Map<number, SqlError>();
    // Once the cluster is out of reach or the job cancelled, each further item would only wait.
    let fatal: SqlError | undefined;
    for (const [item, args] of bulkArgs.entries()) {
      try {
        if (fatal) throw fatal;
        const { prepared, execution } = await this.#begin(statement, [args], job, options);
        const result = await prepared.run(execution);
        rowCounts[item] = result.kind === 'count' ? result.rowCount : 0;
      } catch (thrown) {
        const error = SqlError.from(thrown);
        errors.set(item, error);
        if (error.httpStatus >= 500)
          fatal ??= new SqlError('cancelled', `Not run, after this: ${error.message}`);
      }
    }
    return { rowCounts, errors };
  }

  #startJob({ text }: Statement, { signal }: RunOptions): Job {
    const timeoutMs = this.#state.get(SESSION_SETTINGS.statementTimeout);
    return this.#services.jobs.start({
      statement: text,
      user: this.#state.options.user,
      timeoutMs,
      signal,
    });
  }

  async #begin(
    statement: Statement,
    argumentLists: readonly (readonly Value[])[],
    job: Job,
    { parameterTypes, onNotice }: RunOptions,
  ): Promise<Preparation & { execution: Execution }> {
    const count = statement.parameterCount;
    const types: ParameterType[] = parameterTypes
      ? declaredTypes(count, parameterTypes)
      : guessedTypes(count, argumentLists);
    const preparation = await this.#preparer.prepare(
      (statement as SessionStatement).statement,
      types,
      job.signal,
    );
    const session = this.#state;
    const context = {
      nowMs: job.startedMs,
      serverStartMs: this.#services.startedMs,
      user: job.user,
      searchPath: session.get(SESSION_SETTINGS.searchPath),
      settings: session.texts,
    };
    const args = new Map(argumentLists[0]?.slice(0, count).entries());
    const execution: Execution = {
      services: this.#services,
      session,
      job,
      signal: job.signal,
      state: preparation.state,
      environment: new Environment(context, this.#services.resources.random, args),
      notice: (message) => onNotice?.(message),
      analysisAt: (state) => this.#preparer.analysis(new Catalog(state), types),
    };
    return { ...preparation, execution };
  }
}

/** Unlike a generator's, its `return` also cleans up before the first `next`. */
function endingJob(batches: AsyncIterableIterator<Batch>, job: Job): AsyncIterableIterator<Batch> {
  const iterator: AsyncIterableIterator<Batch> = {
    async next() {
      try {
        const step = await batches.next();
        if (step.done) await job.end();
        return step;
      } catch (error) {
        await job.end(error);
        throw error;
      }
    },
    async return() {
      // A pull that is still waiting would hold up the generator's own `return`.
      job.abandon();
      try {
        await batches.return?.();
      } finally {
        await job.end();
      }
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
