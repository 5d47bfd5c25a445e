import {
  checkRegisters,
  INITIAL_VALUE,
  type RegisterCall,
  type Version,
} from '../checkers/registers.js';
import type { SqlClient } from './client.js';
import { Recorder } from './recorder.js';
import { pick, pickWeighted, type Workload, type WorkloadOptions } from './workload.js';

const KEYS = [0, 1, 2, 3];

const READ = 'SELECT content, _seq_no, _primary_term FROM registers WHERE id = $1';
const SWAP = `UPDATE registers SET content = $2
  WHERE id = $1 AND _seq_no = $3 AND _primary_term = $4`;
const WRITES = [
  'UPDATE registers SET content = $2 WHERE id = $1',
  `INSERT INTO registers (id, content) VALUES ($1, $2)
    ON CONFLICT (id) DO UPDATE SET content = excluded.content`,
];

/** A few rows that are read, overwritten, and swapped on condition of their `_seq_no`. */
export function registersWorkload(options: WorkloadOptions): Workload {
  const { clock, random, tableParameters = '' } = options;
  const recorder = new Recorder<RegisterCall, readonly Version[] | number>('registers', clock);
  const lastRead = new Map<number, Version | undefined>();
  let lastValue = INITIAL_VALUE;

  async function read(client: SqlClient, key: number): Promise<boolean> {
    const { outcome } = await recorder.record(client, { kind: 'read', key }, async () => {
      const versions = (await client.run(READ, [key])).rows.map(([value, seqNo, primaryTerm]) => ({
        value: Number(value),
        seqNo: Number(seqNo),
        primaryTerm: Number(primaryTerm),
      }));
      lastRead.set(key, versions[0]);
      return versions;
    });
    return outcome === 'ok';
  }

  async function write(client: SqlClient, key: number): Promise<void> {
    const value = ++lastValue;
    await recorder.record(client, { kind: 'write', key, value }, async () => {
      return (await client.run(pick(random, WRITES), [key, value])).rowCount;
    });
  }

  async function swap(client: SqlClient, key: number, version: Version): Promise<void> {
    const call = { kind: 'swap', key, expected: version.value, value: ++lastValue } as const;
    await recorder.record(client, call, async () => {
      const args = [key, call.value, version.seqNo, version.primaryTerm];
      return (await client.run(SWAP, args)).rowCount;
    });
  }

  return {
    name: 'registers',
    operations: recorder.operations,
    async setUp(client) {
      await client.run(`CREATE TABLE registers (id INTEGER PRIMARY KEY, content INTEGER)
        CLUSTERED INTO 3 SHARDS ${tableParameters}`);
      const rows = KEYS.map((key) => `(${key}, ${INITIAL_VALUE})`);
      await client.run(`INSERT INTO registers (id, content) VALUES ${rows.join()}`);
    },
    async step(client) {
      const key = pick(random, KEYS);
      const kind = pickWeighted(random, { read: 5, write: 2, swap: 3 });
      const version = lastRead.get(key);
      if (kind === 'write') await write(client, key);
      else if (kind === 'swap' && version) await swap(client, key, version);
      else await read(client, key);
    },
    async readAll(client) {
      for (const key of KEYS) if (!(await read(client, key))) return false;
      return true;
    },
    check: () => checkRegisters(recorder.operations),
  };
}
