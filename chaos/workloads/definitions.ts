import { isValueObject, type Value } from '../../values/index.js';
import { checkDefinitions, type DefinitionCall, type TableRow } from '../checkers/definitions.js';
import type { Failure } from '../checkers/history.js';
import type { SqlClient } from './client.js';
import { Recorder } from './recorder.js';
import { below, pickWeighted, type Workload, type WorkloadOptions } from './workload.js';

const PARTITIONS = 3;
const ROWS_PER_KEY = 4;
/** A drop whose outcome is unknown may excuse any later loss, so no name is used for long. */
const STEPS_PER_TABLE = 150;

const WEIGHTS = {
  insert: 30,
  read: 16,
  addColumn: 2,
  readColumn: 3,
  drop: 1,
  dropPartition: 1,
  truncate: 1,
};

const REFUSALS: Partial<Record<DefinitionCall['kind'], Failure[]>> = {
  create: ['tableExists'],
  insert: ['noTable', 'invalidValue'],
  readColumn: ['noTable', 'noColumn'],
};

/** DDL that races with writes and reads, whose rows make partitions and columns as they come. */
export function definitionsWorkload(options: WorkloadOptions): Workload {
  const { clock, random, tableParameters = '' } = options;
  const recorder = new Recorder<DefinitionCall, readonly TableRow[]>('definitions', clock);
  const retired: string[] = [];
  let table = 'racing_0';
  let seemsToExist = false;
  let stepCount = 0;
  let lastId = 0;
  let lastColumn = 0;

  async function perform(client: SqlClient, call: DefinitionCall): Promise<boolean> {
    const run = async (): Promise<TableRow[]> => {
      const { rows } = await client.run(...statementOf(call, tableParameters));
      return call.kind === 'read' ? rows.map(toTableRow) : [];
    };
    const { outcome } = await recorder.record(
      client,
      call,
      run,
      REFUSALS[call.kind] ?? ['noTable'],
    );
    if (call.table === table && outcome !== 'unavailable') seemsToExist = outcome !== 'noTable';
    return outcome === 'ok' || outcome === 'noTable';
  }

  function nextCall(): DefinitionCall {
    const kind = pickWeighted(random, { ...WEIGHTS, create: seemsToExist ? 1 : 100 });
    const part = below(random, PARTITIONS);
    switch (kind) {
      case 'insert': {
        const id = ++lastId;
        const key = `k${Math.floor(id / ROWS_PER_KEY)}`;
        return { table, kind, row: { id, part, key, value: random() < 0.5 ? id : `text ${id}` } };
      }
      case 'dropPartition':
        return { table, kind, part };
      case 'addColumn':
        return { table, kind, column: `c${++lastColumn}` };
      case 'readColumn':
        return { table, kind, column: `c${lastColumn}` };
      default:
        return { table, kind };
    }
  }

  async function dropRetired(client: SqlClient, old: string): Promise<void> {
    const isGone =
      (await perform(client, { table: old, kind: 'read' })) &&
      (await perform(client, { table: old, kind: 'drop' }));
    if (!isGone) retired.push(old);
  }

  return {
    name: 'definitions',
    operations: recorder.operations,
    async setUp(client) {
      if (!(await perform(client, { table, kind: 'create' })))
        throw new Error(recorder.operations[0]!.error);
    },
    async step(client) {
      if (++stepCount % STEPS_PER_TABLE === 0) {
        retired.push(table);
        table = `racing_${stepCount / STEPS_PER_TABLE}`;
        seemsToExist = false;
      }
      const old = random() < 0.1 ? retired.shift() : undefined;
      await (old === undefined ? perform(client, nextCall()) : dropRetired(client, old));
    },
    async readAll(client) {
      for (const name of [...retired, table])
        if (!(await perform(client, { table: name, kind: 'read' }))) return false;
      return true;
    },
    check: () => checkDefinitions(recorder.operations),
  };
}

function statementOf(call: DefinitionCall, tableParameters: string): [string, Value[]?] {
  const { table } = call;
  switch (call.kind) {
    case 'create':
      return [
        `CREATE TABLE ${table} (id INTEGER, part INTEGER, attributes OBJECT(DYNAMIC))
          CLUSTERED INTO 2 SHARDS PARTITIONED BY (part) ${tableParameters}`,
      ];
    case 'drop':
      return [`DROP TABLE ${table}`];
    case 'truncate':
      return [`TRUNCATE TABLE ${table}`];
    case 'dropPartition':
      return [`DELETE FROM ${table} WHERE part = $1`, [call.part]];
    case 'addColumn':
      return [`ALTER TABLE ${table} ADD COLUMN ${call.column} INTEGER`];
    case 'readColumn':
      return [`SELECT count(${call.column}) FROM ${table}`];
    case 'read':
      return [`SELECT id, part, attributes FROM ${table}`];
    case 'insert': {
      const { id, part, key, value } = call.row;
      const statement = `INSERT INTO ${table} (id, part, attributes) VALUES ($1, $2, $3)`;
      return [statement, [id, part, { [key]: value }]];
    }
  }
}

/** A row that has lost its attribute, or gained one, gets a key that no insert had. */
function toTableRow([id, part, attributes]: readonly Value[]): TableRow {
  const object = isValueObject(attributes) ? attributes : {};
  const key = Object.keys(object).join();
  return { id: Number(id), part: Number(part), key, value: object[key] as TableRow['value'] };
}
