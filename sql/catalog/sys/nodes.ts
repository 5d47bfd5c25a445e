import { BOOLEAN, TEXT } from '../../../values/index.js';
import { perNodeTable } from '../system-table.js';

export const nodes = perNodeTable({
  schema: 'sys',
  name: 'nodes',
  description: 'The nodes that are alive.',
  readsCatalog: false,
  rows: (source) => [source],
  columns: {
    id: [TEXT, ({ cluster }) => cluster.node.id],
    is_master: [BOOLEAN, ({ cluster }) => cluster.metadata.master === cluster.node.id],
    name: [TEXT, ({ cluster }) => cluster.node.name],
  },
});
