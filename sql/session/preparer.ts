import type { Cluster, ClusterState } from '../../cluster/index.js';
import type { Clock } from '../../raft/index.js';
import { typeKey } from '../../values/index.js';
import type { Analysis } from '../analyzer/context.js';
import { Parameters, type ParameterType } from '../analyzer/parameters.js';
import { Catalog } from '../catalog/catalog.js';
import { memoize } from '../memoize.js';
import type * as syntax from '../parser/index.js';
import { ColumnSource } from '../planner/column-source.js';
import { prepareStatement } from '../statements/handlers.js';
import type { Prepared } from '../statements/statement.js';
import { SESSION_SETTINGS } from './session-settings.js';
import type { SessionState } from './session-state.js';
import { estimateColumn, estimateRows } from './table-estimates.js';

/** A plan rests on the sizes of its tables, so it is made again after this long. */
const PLAN_LIFETIME_MS = 1000;
const MAX_PLANS_PER_STATEMENT = 32;

export interface Preparation {
  readonly prepared: Prepared;
  readonly parameters: Parameters;
  /** The state under which it is valid. */
  readonly state: ClusterState;
}

interface CachedPlan extends Omit<Preparation, 'state'> {
  /** Undefined if it does not depend on the catalog. */
  readonly catalogVersion: number | undefined;
  readonly expiresMs: number;
}

/** For each cluster, the plans of each parsed statement, by what else they depend on. */
const plansOf = memoize((_cluster: object) =>
  memoize((_statement: syntax.Statement) => new Map<string, CachedPlan>()),
);

/** Turns one session's statements into plans on a current catalog. */
export class Preparer {
  readonly #session: SessionState;
  readonly #cluster: Pick<Cluster, 'metadata' | 'copies'>;
  readonly #clock: Clock;

  constructor(session: SessionState, cluster: Pick<Cluster, 'metadata' | 'copies'>, clock: Clock) {
    this.#session = session;
    this.#cluster = cluster;
    this.#clock = clock;
  }

  /**
   * It first plans on what this node knows. If that looked at the catalog, or failed after doing so,
   * it asks the master: so `SELECT 1` and `sys.nodes` answer even when there is none.
   */
  async prepare(
    statement: syntax.Statement,
    types: readonly ParameterType[],
    signal?: AbortSignal,
  ): Promise<Preparation> {
    const { metadata } = this.#cluster;
    const known = metadata.current;
    const catalog = new Catalog(known);
    try {
      const plan = this.#planFor(statement, types, known, catalog);
      if (plan.catalogVersion === undefined) return { ...plan, state: known };
    } catch (error) {
      if (!catalog.consulted) throw error;
    }
    const state = await metadata.read(signal);
    return { ...this.#planFor(statement, types, state, new Catalog(state)), state };
  }

  analysis(catalog: Catalog, types: readonly ParameterType[]): Analysis {
    const { copies, metadata } = this.#cluster;
    return {
      catalog,
      columns: new ColumnSource(types.length, ({ tableId, tableRows }, column) => {
        const table = metadata.current.tables.get(tableId);
        return table && estimateColumn(table, column, tableRows, copies);
      }),
      parameters: new Parameters(types),
      searchPath: this.#session.get(SESSION_SETTINGS.searchPath),
      errorOnUnknownObjectKey: this.#session.get(SESSION_SETTINGS.errorOnUnknownObjectKey),
      estimateRows: (table) => estimateRows(table, copies),
    };
  }

  #planFor(
    statement: syntax.Statement,
    types: readonly ParameterType[],
    state: ClusterState,
    catalog: Catalog,
  ): CachedPlan {
    const plans = plansOf(this.#cluster)(statement);
    const key = this.#keyOf(types);
    const nowMs = this.#clock.monotonicMs();
    const cached = plans.get(key);
    if (
      cached &&
      nowMs < cached.expiresMs &&
      (cached.catalogVersion ?? state.version) === state.version
    )
      return cached;
    const analysis = this.analysis(catalog, types);
    const prepared = prepareStatement(statement, analysis);
    const catalogVersion = catalog.consulted ? state.version : undefined;
    const expiresMs = this.#clock.monotonicMs() + PLAN_LIFETIME_MS;
    const plan = { prepared, parameters: analysis.parameters, catalogVersion, expiresMs };
    if (plans.size >= MAX_PLANS_PER_STATEMENT) plans.clear();
    plans.set(key, plan);
    return plan;
  }

  /** All that `analysis` takes from the session and the arguments. */
  #keyOf(types: readonly ParameterType[]): string {
    const session = this.#session;
    let key = JSON.stringify([
      session.get(SESSION_SETTINGS.searchPath),
      session.get(SESSION_SETTINGS.errorOnUnknownObjectKey),
    ]);
    for (const { kind, type } of types) key += `${kind} ${typeKey(type)};`;
    return key;
  }
}
