import { BIGINT, TEXT } from '../../../values/index.js';
import { systemTable } from '../system-table.js';
import { type Health, HEALTH_COLUMNS, healthOf } from './shard-health.js';
import { surveyShards } from './shard-survey.js';

const DESCRIPTIONS = {
  GREEN: '',
  YELLOW: 'Some shards lack a copy. See sys.health',
  RED: 'Some shards cannot be read or written. See sys.health',
};
const NO_MASTER = 'No master answers: a majority of the nodes must be able to reach each other';

export const clusterHealth = systemTable<Health & { description: string; pendingTasks: number }>({
  schema: 'sys',
  name: 'cluster_health',
  description: 'One row with the health of the whole cluster.',
  readsCatalog: false,
  async rows(source) {
    const { hasMaster, state, shards } = await surveyShards(source);
    const health = { ...healthOf(shards), pendingTasks: state.fences.length };
    if (!hasMaster) return [{ ...health, color: 'RED', description: NO_MASTER }];
    return [{ ...health, description: DESCRIPTIONS[health.color] }];
  },
  columns: {
    ...HEALTH_COLUMNS,
    description: [TEXT, ({ description }) => description],
    pending_tasks: [BIGINT, ({ pendingTasks }) => pendingTasks],
  },
});
