import type { ShardStore, ShardStoreOptions } from './shard-interface.js';

export declare function openShardStore(options: ShardStoreOptions): Promise<ShardStore>;
