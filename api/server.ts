import type { Database } from '../sql/index.js';
import type { Logger } from '../values/index.js';
import type { RequestBudget } from './flow/request-budget.js';

/** What the servers tell clients about their node. */
export interface NodeDescription {
  readonly name: string;
  readonly clusterName: string;
  /** Whether it has joined, and knows of a master. */
  isInCluster(): boolean;
}

export interface ServerOptions {
  readonly host: string;
  readonly port: number;
  readonly database: Database;
  readonly node: NodeDescription;
  readonly budget: RequestBudget;
  readonly logger: Logger;
}

/** One protocol, listening on one port. */
export interface Server {
  readonly port: number;
  /** Takes no more requests. Those in progress have the grace period, and are then cut off. */
  close(graceMs: number): Promise<void>;
}
