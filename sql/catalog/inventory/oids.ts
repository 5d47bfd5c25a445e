import { crc32 } from 'node:zlib';
import type { TableId } from '../../../cluster/index.js';

// The OIDs that PostgreSQL gives these, and that some clients assume.
export const SUPERUSER_OID = 10;
export const PG_CATALOG_OID = 11;
export const KEY_INDEX_METHOD_OID = 405;
export const DEFAULT_COLLATION_OID = 100;
export const DEFAULT_TABLESPACE_OID = 1663;
/** The first that is not PostgreSQL's own. */
export const DATABASE_OID = 16_384;

const FIRST_HASHED_OID = 2 ** 30;

/** It stays the same through a rename, and is never used again. */
export function tableOid(id: TableId): number {
  return DATABASE_OID + id;
}

/**
 * Gives OIDs to things that have only a name. Each is a hash of the name, so it is the same on every
 * node and at every time, unless it collides with one that was asked for earlier.
 */
export function oidAllocator(): (...name: readonly (string | number)[]) => number {
  const taken = new Set<number>();
  return (...name) => {
    let hash = crc32(JSON.stringify(name)) % FIRST_HASHED_OID;
    while (taken.has(hash)) hash = (hash + 1) % FIRST_HASHED_OID;
    taken.add(hash);
    return FIRST_HASHED_OID + hash;
  };
}
