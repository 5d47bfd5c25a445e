import { valueAt, type Value, type Vector } from '../../../values/index.js';
import type { Column } from '../../planner/expression.js';
import type { Environment } from './environment.js';

/** A value in generated code. Both are plain variables or literals, so they may be repeated. */
export interface Operand {
  /** Meaningless while `isNull` holds. Keeping NULL apart lets numbers stay unboxed. */
  readonly value: string;
  readonly isNull: string;
}

export const NEVER = 'false';

/** The operand as an ordinary `Value`. */
export function boxed({ value, isNull }: Operand): string {
  return isNull === NEVER ? value : `(${isNull} ? null : ${value})`;
}

export function anyNull(operands: readonly Operand[]): string {
  const flags = operands.map(({ isNull }) => isNull).filter((flag) => flag !== NEVER);
  return flags.length === 0 ? NEVER : flags.join(' || ');
}

/** Makes something that the code needs, once for each run. */
export type Setup = (environment: Environment) => unknown;

/** What a loop is specialized for, of each vector. */
export interface VectorShape {
  readonly kind: Vector['kind'];
  readonly nullable: boolean;
}

/** Remembers something for each entry of the dictionaries that a run meets. */
function entryCaches(): (entries: readonly Value[]) => unknown[] {
  const caches = new WeakMap<object, unknown[]>();
  return (entries) => {
    let cache = caches.get(entries);
    if (!cache) caches.set(entries, (cache = new Array<unknown>(entries.length).fill(undefined)));
    return cache;
  };
}

/**
 * Collects the source of one loop over a chunk's rows, in which `row` is the row and `state` is
 * what the caller passes. Nothing that a user wrote enters the source: values, names and functions
 * are reached through `reference`. So queries of one shape also share their optimized code.
 */
export class LoopWriter {
  readonly setups: Setup[] = [];
  readonly #columns: readonly Column[];
  readonly #shapes: readonly VectorShape[];
  readonly #before: string[] = [];
  readonly #body: string[] = [];
  readonly #arrays = new Map<string, string>();
  #result = 'undefined';
  #names = 0;
  #insideCache = false;

  constructor(columns: readonly Column[], shapes: readonly VectorShape[]) {
    this.#columns = columns;
    this.#shapes = shapes;
  }

  name(prefix: string): string {
    return `${prefix}${this.#names++}`;
  }

  /** A variable that is set once, before the loop. */
  hoist(code: string, declaration: 'const' | 'let' = 'const'): string {
    const name = this.name('h');
    this.#before.push(`${declaration} ${name} = ${code};`);
    return name;
  }

  reference(setup: Setup): string {
    return this.hoist(`references[${this.setups.push(setup) - 1}]`);
  }

  line(code: string): void {
    this.#body.push(code);
  }

  /** A variable that is set for each row. */
  define(code: string, declaration: 'const' | 'let' = 'const'): string {
    const name = this.name('v');
    this.line(`${declaration} ${name} = ${code};`);
    return name;
  }

  /** The operand for code that gives a `Value`. */
  unboxed(code: string): Operand {
    const value = this.define(code);
    return { value, isNull: this.define(`${value} === null`) };
  }

  returns(code: string): void {
    this.#result = code;
  }

  shapeOf(column: Column): VectorShape {
    return this.#shapes[this.#positionOf(column)]!;
  }

  read(column: Column): Operand {
    const { kind } = this.shapeOf(column);
    const part = (field: string): string => this.#part(column, field);
    switch (kind) {
      case 'plain':
        return this.unboxed(`${part('values')}[row]`);
      case 'dictionary':
        return this.unboxed(`${part('entries')}[${part('codes')}[row]]`);
      case 'list': {
        const vector = `vectors[${this.#positionOf(column)}]`;
        return this.unboxed(`${this.reference(() => valueAt)}(${vector}, row)`);
      }
      case 'int64': {
        const [low, high] = this.readWords(column);
        const rounded = this.define(`${high} * 4294967296 + (${low} >>> 0)`);
        const safe = `Math.abs(${rounded}) <= Number.MAX_SAFE_INTEGER`;
        const value = this.define(`${safe} ? ${rounded} : ${part('values')}[row]`);
        return { value, isNull: this.readIsNull(column) };
      }
      default: {
        const value = this.define(`${part('values')}[row]${kind === 'boolean' ? ' === 1' : ''}`);
        return { value, isNull: this.readIsNull(column) };
      }
    }
  }

  /** For a vector that has a mask of NULLs. */
  readIsNull(column: Column): string {
    if (!this.shapeOf(column).nullable) return NEVER;
    return this.define(`${this.#part(column, 'nulls')}[row] !== 0`);
  }

  /** The halves of a value in an `int64` vector, read without making a bigint. */
  readWords(column: Column): [low: string, high: string] {
    const values = this.#part(column, 'values');
    const words = this.#array(
      `new Int32Array(${values}.buffer, ${values}.byteOffset, ${values}.length * 2)`,
    );
    return [this.define(`${words}[row * 2]`), this.define(`${words}[row * 2 + 1]`)];
  }

  /** Whether something that depends only on these columns can be computed once for each entry. */
  canCache(columns: readonly Column[]): boolean {
    return (
      !this.#insideCache && columns.length === 1 && this.shapeOf(columns[0]!).kind === 'dictionary'
    );
  }

  /** Runs what `compute` writes only for the first row with each entry, and gives its result. */
  perEntry(column: Column, compute: () => string): string {
    const cache = this.hoist(`${this.reference(entryCaches)}(${this.#part(column, 'entries')})`);
    const code = this.define(`${this.#part(column, 'codes')}[row]`);
    const result = this.define(`${cache}[${code}]`, 'let');
    this.line(`if (${result} === undefined) {`);
    this.#insideCache = true;
    this.line(`${cache}[${code}] = ${result} = ${compute()}; }`);
    this.#insideCache = false;
    return result;
  }

  source(hasSelection: boolean): string {
    return [
      "'use strict';",
      ...this.#before,
      'for (let index = 0; index < count; index++) {',
      `const row = ${hasSelection ? 'selection[index]' : 'index'};`,
      ...this.#body,
      '}',
      `return ${this.#result};`,
    ].join('\n');
  }

  #positionOf(column: Column): number {
    return this.#columns.findIndex(({ id }) => id === column.id);
  }

  #part(column: Column, field: string): string {
    return this.#array(`vectors[${this.#positionOf(column)}].${field}`);
  }

  #array(code: string): string {
    let name = this.#arrays.get(code);
    if (!name) this.#arrays.set(code, (name = this.hoist(code)));
    return name;
  }
}
