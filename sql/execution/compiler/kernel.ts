import { LRUCache } from 'lru-cache';
import type { RowList, Vector } from '../../../values/index.js';
import type { Column } from '../../planner/expression.js';
import { type Chunk, selectedCount } from '../chunk.js';
import type { Environment } from './environment.js';
import { LoopWriter, type Setup, type VectorShape } from './loop-writer.js';

type Loop = (
  references: readonly unknown[],
  vectors: readonly Vector[],
  selection: RowList | undefined,
  count: number,
  state: unknown,
) => unknown;

interface Variant {
  readonly loop: Loop;
  readonly setups: readonly Setup[];
}

const CACHED_SOURCE_CHARACTERS = 8_000_000;
const loopsBySource = new LRUCache<string, Loop>({
  maxSize: CACHED_SOURCE_CHARACTERS,
  sizeCalculation: (_loop, source) => source.length,
});

function compile(source: string): Loop {
  let loop = loopsBySource.get(source);
  if (!loop) {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the query compiler
    loop = new Function('references', 'vectors', 'selection', 'count', 'state', source) as Loop;
    loopsBySource.set(source, loop);
  }
  return loop;
}

function shapeOf(vector: Vector): VectorShape {
  return { kind: vector.kind, nullable: 'nulls' in vector && vector.nulls !== undefined };
}

/** Also tells the widths of codes apart, so that each loop meets one kind of array. */
function signatureOf(vector: Vector): string {
  if (vector.kind === 'dictionary') return vector.codes.BYTES_PER_ELEMENT === 2 ? 'd2' : 'd4';
  return vector.kind !== 'plain' && vector.nulls ? `${vector.kind}?` : vector.kind;
}

/** A generated loop over some columns, specialized for each combination of layouts that it meets. */
export class Kernel<State, Result> {
  readonly #columns: readonly Column[];
  readonly #write: (writer: LoopWriter) => void;
  readonly #variants = new Map<string, Variant>();

  constructor(columns: readonly Column[], write: (writer: LoopWriter) => void) {
    this.#columns = columns;
    this.#write = write;
  }

  /** The loop for one run. What it caches for dictionary entries lasts as long as it does. */
  bind(environment: Environment): (chunk: Chunk, state: State) => Result {
    const referencesOf = new Map<Variant, unknown[]>();
    return (chunk, state) => {
      const vectors = this.#columns.map(({ id }) => chunk.column(id));
      const variant = this.#variantFor(vectors, chunk.selection !== undefined);
      let references = referencesOf.get(variant);
      if (!references) {
        referencesOf.set(variant, (references = variant.setups.map((setup) => setup(environment))));
      }
      return variant.loop(
        references,
        vectors,
        chunk.selection,
        selectedCount(chunk),
        state,
      ) as Result;
    };
  }

  #variantFor(vectors: readonly Vector[], hasSelection: boolean): Variant {
    let signature = hasSelection ? 'some' : 'all';
    for (const vector of vectors) signature += signatureOf(vector);
    let variant = this.#variants.get(signature);
    if (!variant) {
      const writer = new LoopWriter(this.#columns, vectors.map(shapeOf));
      this.#write(writer);
      variant = { loop: compile(writer.source(hasSelection)), setups: writer.setups };
      this.#variants.set(signature, variant);
    }
    return variant;
  }
}
