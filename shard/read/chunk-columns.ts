import { type ColumnId, type Vector, vectorBytes } from '../../values/index.js';
import { type Chunk, ChunkReader } from '../buffer/chunk.js';
import { type BlockCache, CacheSlot } from '../segment/block-cache.js';
import { RecentMap } from './recent-map.js';
import type { BufferView } from './shard-view.js';

const MAX_CHUNKS = 8192;

type Slots = Map<ColumnId, CacheSlot<Vector>>;

/** Decodes the columns of write buffers through one thread's block cache. */
export class ChunkColumns {
  readonly #cache: BlockCache;
  readonly #chunks: RecentMap<Slots>;

  constructor(cache: BlockCache) {
    this.#cache = cache;
    this.#chunks = new RecentMap(MAX_CHUNKS, (slots) => slots.forEach((slot) => cache.drop(slot)));
  }

  of(buffer: BufferView, chunk: Chunk): (id: ColumnId) => Vector {
    const key = `${buffer.source.name}/${chunk.firstSeqNo}+${chunk.rowCount}`;
    const slots = this.#chunks.get(key) ?? this.#chunks.set(key, new Map());
    let reader: ChunkReader | undefined;
    return (id) => {
      let slot = slots.get(id);
      if (!slot) slots.set(id, (slot = new CacheSlot()));
      const cached = this.#cache.get(slot);
      if (cached) return cached;
      const vector = (reader ??= new ChunkReader(chunk)).column(id);
      return this.#cache.put(slot, vector, vectorBytes(vector));
    };
  }
}
