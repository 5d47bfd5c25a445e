import { BIGINT, SMALLINT, TEXT } from '../../../values/index.js';
import type { Columns } from '../system-table-columns.js';
import type { SurveyedCopy, SurveyedShard } from './shard-survey.js';

export interface Health {
  readonly color: keyof typeof SEVERITIES;
  /** The shards that cannot be read or written. */
  readonly missing: number;
  /** The shards that can, but lack a copy. */
  readonly underreplicated: number;
}

const SEVERITIES = { GREEN: 1, YELLOW: 2, RED: 3 };

function serves({ report }: SurveyedCopy): boolean {
  return report !== undefined && report.isCurrent && report.stats.state === 'started';
}

function isComplete({ copies, placement, unplacedCount }: SurveyedShard): boolean {
  return unplacedCount === 0 && copies.filter(serves).length >= placement.members.length;
}

export function healthOf(shards: readonly SurveyedShard[]): Health {
  const available = shards.filter(({ copies }) => copies.some(serves));
  const missing = shards.length - available.length;
  const underreplicated = available.filter((shard) => !isComplete(shard)).length;
  const color = missing > 0 ? 'RED' : underreplicated > 0 ? 'YELLOW' : 'GREEN';
  return { color, missing, underreplicated };
}

export const HEALTH_COLUMNS: Columns<Health> = {
  health: [TEXT, ({ color }) => color],
  severity: [SMALLINT, ({ color }) => SEVERITIES[color]],
  missing_shards: [BIGINT, ({ missing }) => missing],
  underreplicated_shards: [BIGINT, ({ underreplicated }) => underreplicated],
};
