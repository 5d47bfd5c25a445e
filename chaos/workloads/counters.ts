import { checkCounters, type CounterCall } from '../checkers/counters.js';
import type { SqlClient } from './client.js';
import { Recorder } from './recorder.js';
import { pick, type Workload, type WorkloadOptions } from './workload.js';

const KEYS = [0, 1, 2];

const STATEMENTS = {
  read: 'SELECT total FROM counters WHERE id = $1',
  update: 'UPDATE counters SET total = total + 1 WHERE id = $1 RETURNING total',
  upsert: `INSERT INTO counters (id, total) VALUES ($1, 1)
    ON CONFLICT (id) DO UPDATE SET total = total + 1 RETURNING total`,
};

/** A few rows that all nodes increment at once. */
export function countersWorkload(options: WorkloadOptions): Workload {
  const { clock, random, tableParameters = '' } = options;
  const recorder = new Recorder<CounterCall, number>('counters', clock);

  async function perform(client: SqlClient, call: CounterCall): Promise<boolean> {
    const { outcome } = await recorder.record(client, call, async () => {
      const { rows } = await client.run(STATEMENTS[call.kind], [call.key]);
      if (rows.length !== 1) throw new Error(`Counter ${call.key} has ${rows.length} rows`);
      return Number(rows[0]![0]);
    });
    return outcome === 'ok';
  }

  return {
    name: 'counters',
    operations: recorder.operations,
    async setUp(client) {
      await client.run(`CREATE TABLE counters (id INTEGER PRIMARY KEY, total INTEGER)
        CLUSTERED INTO 2 SHARDS ${tableParameters}`);
      const rows = KEYS.map((key) => `(${key}, 0)`);
      await client.run(`INSERT INTO counters (id, total) VALUES ${rows.join()}`);
    },
    async step(client) {
      const kind = pick(random, ['read', 'update', 'upsert'] as const);
      await perform(client, { kind, key: pick(random, KEYS) });
    },
    async readAll(client) {
      for (const key of KEYS) if (!(await perform(client, { kind: 'read', key }))) return false;
      return true;
    },
    check: () => checkCounters(recorder.operations),
  };
}
