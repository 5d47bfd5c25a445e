import { checkSet, type SetCall, type SetResult } from '../checkers/set.js';
import type { SqlClient } from './client.js';
import { failureOf, Recorder } from './recorder.js';
import { below, pickWeighted, type Workload, type WorkloadOptions } from './workload.js';

const MAX_ROWS_PER_INSERT = 8;
const ROWS_PER_READ = 50;

const INSERT = 'INSERT INTO members (id) VALUES';
const READ = 'SELECT id FROM members WHERE id >= $1 AND id < $2';

/** Inserts into a table without a primary key, where nothing would hide a write applied twice. */
export function setWorkload(options: WorkloadOptions): Workload {
  const { clock, random, tableParameters = '' } = options;
  const recorder = new Recorder<SetCall, SetResult>('set', clock);
  let nextId = 0;

  const takeIds = (count: number): number[] => Array.from({ length: count }, () => nextId++);
  const takeSeveralIds = (): number[] => takeIds(2 + below(random, MAX_ROWS_PER_INSERT - 1));

  function insert(client: SqlClient, ids: readonly number[]): Promise<unknown> {
    return recorder.record(client, { kind: 'insert', ids }, async () => {
      const rows = ids.map((_, position) => `($${position + 1})`);
      const { rowCount } = await client.run(`${INSERT} ${rows.join()}`, ids);
      if (rowCount !== ids.length)
        throw new Error(`${rowCount} of ${ids.length} rows were written`);
      return {};
    });
  }

  function insertBulk(client: SqlClient, ids: readonly number[]): Promise<unknown> {
    return recorder.record(client, { kind: 'bulk', ids }, async () => {
      const errors = await client.bulk(
        `${INSERT} ($1)`,
        ids.map((id) => [id]),
      );
      const outcomes = errors.map((error) => (error ? failureOf(error) : 'ok'));
      const unexpected = errors[outcomes.indexOf('unexpected')];
      if (unexpected) throw unexpected;
      return { outcomes };
    });
  }

  async function read(client: SqlClient, from: number, to: number): Promise<boolean> {
    const { outcome } = await recorder.record(client, { kind: 'read', from, to }, async () => ({
      found: (await client.run(READ, [from, to])).rows.map(([id]) => Number(id)),
    }));
    return outcome === 'ok';
  }

  const readUpTo = (client: SqlClient, to: number): Promise<boolean> =>
    read(client, Math.max(0, to - ROWS_PER_READ), to);

  const steps = {
    one: (client: SqlClient) => insert(client, takeIds(1)),
    several: (client: SqlClient) => insert(client, takeSeveralIds()),
    bulk: (client: SqlClient) => insertBulk(client, takeSeveralIds()),
    readNew: (client: SqlClient) => readUpTo(client, nextId + MAX_ROWS_PER_INSERT),
    readOld: (client: SqlClient) => readUpTo(client, below(random, nextId)),
  };

  return {
    name: 'set',
    operations: recorder.operations,
    async setUp(client) {
      await client.run(`CREATE TABLE members (id INTEGER)
        CLUSTERED INTO 4 SHARDS ${tableParameters}`);
    },
    async step(client) {
      const weights = { one: 3, several: 1, bulk: 2, readNew: 3, readOld: 1 };
      await steps[pickWeighted(random, weights)](client);
    },
    readAll: (client) => read(client, 0, nextId),
    check: () => checkSet(recorder.operations),
  };
}
