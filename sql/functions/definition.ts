import type { DataType, Field, Value } from '../../values/index.js';
import type { Inventory } from '../catalog/inventory/inventory.js';

/**
 * What a parameter takes. An argument is converted to a given type, and left alone for `any` and
 * `any[]`. All `T`s of a call, and the elements of its `T[]`s, are converted to their common type.
 */
export type TypePattern = DataType | 'any' | 'any[]' | 'T' | 'T[]';

/** What a function may know of its statement. It is plain data, and the same on every node. */
export interface FunctionContext {
  /** When the statement began. */
  readonly nowMs: number;
  /** When the node that received it started. */
  readonly serverStartMs: number;
  readonly user: string;
  readonly searchPath: readonly string[];
  /** The session's settings, as SHOW prints them. */
  readonly settings: Readonly<Record<string, string>>;
}

export interface CallShape {
  /** The arguments' types, after conversion. */
  readonly types: readonly DataType[];
  /** The value of each argument that is the same for all rows, and undefined for the others. */
  readonly constants: readonly (Value | undefined)[];
}

/** One call in one run of a statement. */
export interface CallSite extends CallShape {
  readonly resultType: DataType;
  readonly context: FunctionContext;
  readonly random: () => number;
}

export interface Signature {
  readonly parameters: readonly TypePattern[];
  /** Parameters after those, which a call may leave out. */
  readonly optional?: readonly TypePattern[];
  /** Any number of further parameters. */
  readonly rest?: TypePattern;
}

/** A function sees only literals among the constants here, and may refuse them with an error. */
export type ResultType = DataType | 'T' | 'T[]' | ((call: CallShape) => DataType);

/** It takes plain values of its signature's types, and may return NULL. */
export type Implementation = (...args: never[]) => Value;

export type ScalarOverload = Signature & {
  readonly returns: ResultType;
  /** By default a NULL argument gives NULL, without a call. */
  readonly acceptsNulls?: boolean;
  /** The position of an argument whose growth never lowers the result. Partition pruning uses it. */
  readonly monotonicIn?: number;
  /**
   * A JavaScript expression over the arguments' variables, which generated loops use instead of a
   * call. It must agree with the implementation and never give NULL.
   */
  readonly inline?: (args: readonly string[], types: readonly DataType[]) => string | undefined;
} & (
    | { readonly run: Implementation }
    /** For work that depends only on the types, constants or context, and so is done once. */
    | { readonly bind: (site: CallSite) => Implementation }
  );

/** The states of one aggregate call for all groups, which are numbered from 0. */
export interface Accumulator {
  /** Makes the groups below `groupCount` usable. A new one is empty. */
  reserve(groupCount: number): void;
  add(group: number, ...args: never[]): void;
  /** One column of the state, as another accumulator's `merge` takes it. */
  partial(group: number, column: number): Value;
  /** It is not called if the first column is NULL. */
  merge(group: number, ...partial: never[]): void;
  /** A window adds more rows afterwards, which must not change a result already given. */
  result(group: number): Value;
  /** An estimate of the memory held. */
  readonly bytes: number;
}

export interface AggregateOverload extends Signature {
  readonly returns: ResultType;
  /** By default rows whose first argument is NULL are left out. Later arguments may be NULL. */
  readonly acceptsNulls?: boolean;
  readonly partialTypes: (types: readonly DataType[]) => readonly DataType[];
  readonly create: (site: CallSite) => Accumulator;
}

export interface TableOverload extends Signature {
  /** A lone column takes the name of the function, or its alias. */
  readonly columns: (call: CallShape) => readonly Field[];
  /** By default a NULL argument gives no rows. */
  readonly acceptsNulls?: boolean;
  readonly bind: (site: CallSite) => (...args: never[]) => Iterable<readonly Value[]>;
  /** How long to wait before a call's rows, for its first argument. The thread stays free. */
  readonly delayMs?: (argument: Value) => number;
}

interface Named {
  /** In lower case. One that starts with `$` or is an operator cannot be called by name. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** One sentence, for the reference. */
  readonly description: string;
}

export interface ScalarFunction extends Named {
  readonly kind: 'scalar';
  /** A `stable` function reads its context; a `volatile` one may differ from call to call. */
  readonly volatility?: 'stable' | 'volatile';
  /**
   * For a function that needs the catalog, which other threads and nodes do not have. The analyzer
   * passes the result, never NULL, to the implementation before the arguments of the signature.
   */
  readonly fromCatalog?: (inventory: Inventory, searchPath: readonly string[]) => Value;
  readonly overloads: readonly ScalarOverload[];
}

export interface AggregateFunction extends Named {
  readonly kind: 'aggregate';
  readonly overloads: readonly AggregateOverload[];
}

export interface TableFunction extends Named {
  readonly kind: 'table';
  readonly overloads: readonly TableOverload[];
}

/** One partition's rows in order, as a window function sees them. Rows count from 0. */
export interface WindowPartition {
  readonly rowCount: number;
  readonly ignoreNulls: boolean;
  argument(index: number, row: number): Value;
  /** The row's peers, which sort equal to it, lie from `peersStart` up to `peersEnd`. */
  peersStart(row: number): number;
  peersEnd(row: number): number;
  /** The row's frame lies from `frameStart` up to `frameEnd`, and may be empty. */
  frameStart(row: number): number;
  frameEnd(row: number): number;
}

export interface WindowOverload extends Signature {
  readonly returns: ResultType;
  /** Gives a function that is called for each row of the partition in turn. */
  readonly open: (partition: WindowPartition, site: CallSite) => (row: number) => Value;
}

export interface WindowFunction extends Named {
  readonly kind: 'window';
  readonly allowsIgnoreNulls?: boolean;
  readonly overloads: readonly WindowOverload[];
}

export type FunctionDefinition =
  ScalarFunction | AggregateFunction | TableFunction | WindowFunction;

type Options<Definition> = Omit<Definition, 'kind' | 'name' | 'description' | 'overloads'>;

function definer<Definition extends FunctionDefinition>(kind: Definition['kind']) {
  return (
    name: string,
    description: string,
    overloads: Definition['overloads'],
    options?: Options<Definition>,
  ): Definition => ({ kind, name, description, overloads, ...options }) as Definition;
}

export const scalar = definer<ScalarFunction>('scalar');
export const aggregate = definer<AggregateFunction>('aggregate');
export const tableFunction = definer<TableFunction>('table');
export const windowFunction = definer<WindowFunction>('window');
