import type { Cluster, ClusterOptions } from './cluster-interface.js';

export declare function startCluster(options: ClusterOptions): Promise<Cluster>;
