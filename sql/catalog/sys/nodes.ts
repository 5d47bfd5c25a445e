import { formatAddress, publishHostOf } from '../../../cluster/index.js';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  DIALECT_VERSION,
  DOUBLE,
  INTEGER,
  PRODUCT_VERSION,
  SMALLINT,
  TEXT,
  TIMESTAMPTZ,
} from '../../../values/index.js';
import {
  always,
  type Columns,
  objectArrayColumn,
  objectColumn,
  type SystemColumn,
} from '../system-table-columns.js';
import { type NodeSource, perNodeTable } from '../system-table.js';
import type { MachineStats } from './machine-stats.js';

interface Row extends NodeSource {
  readonly machine: MachineStats | undefined;
}

const PROBED: Columns<MachineStats> = { probe_timestamp: [TIMESTAMPTZ, ({ timeMs }) => timeMs] };

function ofMachine(keys: Columns<MachineStats>): SystemColumn<Row> {
  return objectColumn(({ machine }: Row) => machine, keys);
}

function ofNode(keys: Columns<Row>): SystemColumn<Row> {
  return objectColumn((row: Row) => row, keys);
}

function freePercent({ memory }: MachineStats): number {
  return Math.round((100 * memory.freeBytes) / memory.totalBytes);
}

function httpAddress({ cluster, endpoints }: Row): string | undefined {
  const port = endpoints().httpPort;
  return port === undefined ? port : formatAddress({ host: publishHostOf(cluster.settings), port });
}

export const nodes = perNodeTable<Row>({
  schema: 'sys',
  name: 'nodes',
  description: 'The nodes that are alive.',
  readsCatalog: false,
  primaryKey: ['id'],
  rows: async (source) => [{ ...source, machine: await source.probeMachine?.() }],
  columns: {
    id: [TEXT, ({ cluster }) => cluster.node.id],
    name: [TEXT, ({ cluster }) => cluster.node.name],
    hostname: [TEXT, ({ machine }) => machine?.hostname],
    is_master: [BOOLEAN, ({ cluster }) => cluster.metadata.master === cluster.node.id],
    roles: always(arrayOf(TEXT), ['master_eligible', 'data']),
    cluster_state_version: [BIGINT, ({ cluster }) => cluster.metadata.status()?.appliedIndex],
    rest_url: [TEXT, httpAddress],
    port: ofNode({
      http: [INTEGER, ({ endpoints }) => endpoints().httpPort],
      psql: [INTEGER, ({ endpoints }) => endpoints().postgresPort],
      transport: [INTEGER, ({ cluster }) => cluster.transportPort],
    }),
    version: ofNode({
      // Clients decide by this number which SQL they may send.
      number: always(TEXT, DIALECT_VERSION),
      flotilla: always(TEXT, PRODUCT_VERSION),
    }),
    load: ofMachine({
      ...PROBED,
      1: [DOUBLE, ({ loadAverages }) => loadAverages[0]],
      5: [DOUBLE, ({ loadAverages }) => loadAverages[1]],
      15: [DOUBLE, ({ loadAverages }) => loadAverages[2]],
    }),
    mem: ofMachine({
      ...PROBED,
      free: [BIGINT, ({ memory }) => memory.freeBytes],
      used: [BIGINT, ({ memory }) => memory.totalBytes - memory.freeBytes],
      free_percent: [SMALLINT, freePercent],
      used_percent: [SMALLINT, (machine) => 100 - freePercent(machine)],
    }),
    heap: ofMachine({
      ...PROBED,
      free: [BIGINT, ({ heap }) => heap.limitBytes - heap.usedBytes],
      used: [BIGINT, ({ heap }) => heap.usedBytes],
      max: [BIGINT, ({ heap }) => heap.limitBytes],
    }),
    fs: ofMachine({
      'total.size': [BIGINT, ({ disk }) => disk.totalBytes],
      'total.used': [BIGINT, ({ disk }) => disk.usedBytes],
      'total.available': [BIGINT, ({ disk }) => disk.availableBytes],
      data: objectArrayColumn(({ disk }: MachineStats) => [disk], {
        path: [TEXT, ({ path }) => path],
      }),
    }),
    os: ofMachine({
      ...PROBED,
      timestamp: [TIMESTAMPTZ, ({ timeMs }) => timeMs],
      uptime: [BIGINT, ({ system }) => system.uptimeMs],
    }),
    os_info: ofMachine({
      name: [TEXT, ({ system }) => system.name],
      version: [TEXT, ({ system }) => system.version],
      arch: [TEXT, ({ system }) => system.architecture],
      available_processors: [INTEGER, ({ system }) => system.processors],
      // The crash shell reads these, so they describe the virtual machine that there is.
      'jvm.version': [TEXT, ({ process }) => process.nodeVersion],
      'jvm.vm_vendor': always(TEXT, 'Node.js'),
      'jvm.vm_name': always(TEXT, 'V8'),
      'jvm.vm_version': [TEXT, ({ process }) => process.v8Version],
    }),
    process: ofMachine({
      ...PROBED,
      id: [INTEGER, ({ process }) => process.id],
      resident_bytes: [BIGINT, ({ process }) => process.residentBytes],
      'cpu.percent': [SMALLINT, ({ process }) => process.cpuPercent],
    }),
  },
});
