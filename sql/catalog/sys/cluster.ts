import { type Cluster, formatAddress, type NodeSettings } from '../../../cluster/index.js';
import { arrayOf, TEXT } from '../../../values/index.js';
import { objectColumn } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';

export const cluster = systemTable<Cluster>({
  schema: 'sys',
  name: 'cluster',
  description: 'One row about the cluster, as the answering node knows it.',
  readsCatalog: false,
  rows: (source) => [source.cluster],
  columns: {
    id: [TEXT, ({ metadata }) => metadata.clusterId],
    name: [TEXT, ({ settings }) => settings['cluster.name']],
    master_node: [TEXT, ({ metadata }) => metadata.master],
    settings: objectColumn<Cluster, NodeSettings>(({ settings }) => settings, {
      'cluster.initial_master_nodes': [
        arrayOf(TEXT),
        (settings) => settings['cluster.initial_master_nodes'],
      ],
      'discovery.seed_hosts': [
        arrayOf(TEXT),
        (settings) => settings['discovery.seed_hosts'].map(formatAddress),
      ],
    }),
  },
});
