import {
  buildVector,
  constantVector,
  type DataType,
  layoutOf,
  type NullMask,
  SqlError,
  type Value,
  valuesOf,
  type Vector,
} from '../../../values/index.js';
import { memoize } from '../../memoize.js';
import { columnsOf, type Expression } from '../../planner/expression.js';
import type { Chunk } from '../chunk.js';
import type { Environment } from './environment.js';
import { Kernel } from './kernel.js';
import { boxed, NEVER } from './loop-writer.js';
import { writeExpression } from './write-expression.js';

const ARRAYS = {
  boolean: Uint8Array,
  int32: Int32Array,
  float64: Float64Array,
  int64: Float64Array,
};

/** A chunk is computed at once, and beyond this it could exhaust its thread's heap. */
const MAX_CHUNK_CHARACTERS = 2 ** 29;

/** Receives a loop's results. NULLs and unsafe integers are rare, so they cost a call. */
class Output {
  readonly values: Uint8Array | Int32Array | Float64Array | Value[];
  readonly #type: DataType;
  #characters = 0;
  #nulls: NullMask;
  #wide: Map<number, bigint> | undefined;

  constructor(type: DataType, rowCount: number) {
    const layout = layoutOf(type);
    this.#type = type;
    this.values =
      layout === 'list' || layout === 'dictionary'
        ? new Array<Value>(rowCount).fill(null)
        : new ARRAYS[layout](rowCount);
  }

  setValue(row: number, value: Value): void {
    (this.values as Value[])[row] = value;
    if (typeof value !== 'string' || (this.#characters += value.length) <= MAX_CHUNK_CHARACTERS)
      return;
    throw new SqlError(
      'outOfMemory',
      `An expression gives more than ${MAX_CHUNK_CHARACTERS} characters for ${this.values.length} rows`,
    );
  }

  setNull(row: number): void {
    (this.#nulls ??= new Uint8Array(this.values.length))[row] = 1;
  }

  setWide(row: number, value: bigint): void {
    (this.#wide ??= new Map()).set(row, value);
  }

  finish(): Vector {
    const { values } = this;
    const nulls = this.#nulls;
    if (values instanceof Uint8Array) return { kind: 'boolean', values, nulls };
    if (values instanceof Int32Array) return { kind: 'int32', values, nulls };
    if (!(values instanceof Float64Array)) return { kind: 'plain', values };
    const vector: Vector = { kind: 'float64', values, nulls };
    if (!this.#wide) return vector;
    const exact = valuesOf(vector);
    for (const [row, value] of this.#wide) exact[row] = value;
    return buildVector(this.#type, exact);
  }
}

const kernelOf = memoize(
  (expression: Expression) =>
    new Kernel<Output, undefined>(columnsOf([expression]), (writer) => {
      const layout = layoutOf(expression.type);
      const target = `${writer.hoist('state.values')}[row]`;
      const operand = writeExpression(writer, expression);
      const { value, isNull } = operand;
      if (layout === 'list' || layout === 'dictionary') {
        return writer.line(`state.setValue(row, ${boxed(operand)});`);
      }
      if (isNull !== NEVER) writer.line(`if (${isNull}) state.setNull(row); else`);
      if (layout === 'int64') {
        writer.line(`if (typeof ${value} === 'bigint') state.setWide(row, ${value}); else`);
      }
      writer.line(`${target} = ${layout === 'boolean' ? `${value} ? 1 : 0` : value};`);
    }),
);

/** Gives an expression's values for a chunk's selected rows, at those rows' own positions. */
export function vectorComputer(
  expression: Expression,
  environment: Environment,
): (chunk: Chunk) => Vector {
  if (expression.kind === 'column') return (chunk) => chunk.column(expression.id);
  if (expression.kind === 'constant') {
    return (chunk) => constantVector(expression.value, chunk.rowCount);
  }
  const run = kernelOf(expression).bind(environment);
  return (chunk) => {
    const output = new Output(expression.type, chunk.rowCount);
    run(chunk, output);
    return output.finish();
  };
}
