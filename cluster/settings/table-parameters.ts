import {
  nearestName,
  type Setting,
  setting,
  type SettingKind,
  settingKinds,
  SqlError,
} from '../../values/index.js';

const { boolean, byteSize, choice, duration, integer, list, optional, text } = settingKinds;
const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

interface Traits {
  /** Whether ALTER TABLE may set or reset it. */
  readonly change: 'always' | 'never';
  /** Whether a partition may have a value of its own. */
  readonly perPartition: boolean;
  /** Whether a change must exclude the writes that were planned before it. */
  readonly fences: boolean;
}

export interface TableParameter<Value> extends Setting<Value>, Traits {}

/** The bounds of `number_of_replicas`. `all` is Infinity. */
export interface ReplicaRange {
  readonly min: number;
  readonly max: number;
}

const replicaRange: SettingKind<ReplicaRange> = {
  expected: 'a number, or a range such as 0-1 or 1-all',
  read(value) {
    const [, low, high = low] = /^(\d{1,9})(?:-(\d{1,9}|all))?$/.exec(value) ?? [];
    const [min, max] = [Number(low), high === 'all' ? Infinity : Number(high)];
    return min <= max ? { min, max } : undefined;
  },
  format: ({ min, max }) => (min === max ? `${min}` : `${min}-${max === Infinity ? 'all' : max}`),
};

const copyCount: SettingKind<number | 'all'> = {
  expected: 'a number of copies, or all',
  read: (value) => (value.toLowerCase() === 'all' ? 'all' : integer(0).read(value)),
  format: String,
};

const alwaysTrue: SettingKind<boolean> = {
  ...boolean,
  expected: 'true, since deletes are always soft',
  read: (value) => (boolean.read(value) === true ? true : undefined),
};

function parameter<Value>(
  name: string,
  kind: SettingKind<Value>,
  defaultValue: NoInfer<Value>,
  description: string,
  traits: Partial<Traits> = {},
): TableParameter<Value> {
  const usual: Traits = { change: 'always', perPartition: true, fences: false };
  return { ...setting(name, kind, defaultValue, description), ...usual, ...traits };
}

function block(name: string, refuses: string, fences: boolean): TableParameter<boolean> {
  return parameter(`blocks.${name}`, boolean, false, `Refuses ${refuses}.`, { fences });
}

/** Its name ends in a dot, and stands for every name that continues with a node attribute. */
function allocationFilter(name: string, values: string): TableParameter<readonly string[]> {
  const description = `Places copies only on nodes whose attribute has ${values} of these values.`;
  return parameter(`routing.allocation.${name}.`, list(text), [], description);
}

export const TABLE_PARAMETERS = {
  replicas: parameter(
    'number_of_replicas',
    replicaRange,
    { min: 0, max: 1 },
    'The copies of each shard beyond the first. The total is rounded up to an odd number.',
  ),
  routingShards: parameter(
    'number_of_routing_shards',
    optional(integer(1)),
    undefined,
    'The size of the hash space: a multiple of the number of shards.',
    { change: 'never' },
  ),
  waitForActiveShards: parameter(
    'write.wait_for_active_shards',
    copyCount,
    1,
    'The copies that must be active before a write starts. A write always needs a majority.',
  ),
  readOnly: block('read_only', 'writes and changes of the table', true),
  readOnlyAllowDelete: block('read_only_allow_delete', 'writes, but not dropping the table', true),
  blockRead: block('read', 'reads', false),
  blockWrite: block('write', 'writes', true),
  blockMetadata: block('metadata', 'changes of the table', false),
  columnPolicy: parameter(
    'column_policy',
    choice('strict', 'dynamic'),
    'strict',
    'Whether a write may add columns.',
    { perPartition: false },
  ),
  totalFieldsLimit: parameter(
    'mapping.total_fields.limit',
    integer(0),
    1000,
    'The most columns that the table may have.',
    { perPartition: false },
  ),
  depthLimit: parameter('mapping.depth.limit', integer(1), 100, 'How deeply objects may nest.', {
    perPartition: false,
  }),
  codec: parameter(
    'codec',
    choice('default', 'best_compression'),
    'default',
    'How new segments are compressed.',
  ),
  flushThreshold: parameter(
    'translog.flush_threshold_size',
    byteSize(1),
    512 * 2 ** 20,
    "The size at which a shard's write buffer becomes a segment.",
  ),
  mergeThreads: parameter(
    'merge.scheduler.max_thread_count',
    integer(1),
    1,
    'The most merges that run at once in one shard.',
  ),
  softDeletes: parameter('soft_deletes.enabled', alwaysTrue, true, 'Always true.', {
    change: 'never',
  }),
  retentionLeasePeriod: parameter(
    'soft_deletes.retention_lease.period',
    duration(),
    12 * HOUR_MS,
    'How long a shard keeps the operations that an absent copy has missed.',
  ),
  historyRetention: parameter(
    'history.retention',
    duration(),
    HOUR_MS,
    'How far back the table can be read with AS OF.',
  ),
  partitionRetention: parameter(
    'partition_retention',
    optional(duration(1)),
    undefined,
    'The age at which a time partition is dropped.',
    { perPartition: false },
  ),
  nodeLeftDelay: parameter(
    'unassigned.node_left.delayed_timeout',
    duration(),
    MINUTE_MS,
    'How long a node may be away before its copies are made again on others.',
  ),
  allocationEnable: parameter(
    'routing.allocation.enable',
    choice('all', 'primaries', 'new_primaries', 'none'),
    'all',
    'Which copies may be placed.',
  ),
  totalShardsPerNode: parameter(
    'routing.allocation.total_shards_per_node',
    integer(-1),
    -1,
    "The most copies of the table's shards on one node, or -1 for no limit.",
  ),
  allocationRetries: parameter(
    'allocation.max_retries',
    integer(0),
    5,
    'How often placing a copy is tried.',
  ),
  include: allocationFilter('include', 'one'),
  require: allocationFilter('require', 'all'),
  exclude: allocationFilter('exclude', 'none'),
  maxNgramDifference: parameter(
    'max_ngram_diff',
    integer(0),
    1,
    'The largest difference between max_gram and min_gram in an analyzer.',
  ),
  maxShingleDifference: parameter(
    'max_shingle_diff',
    integer(0),
    3,
    'The largest difference between max_shingle_size and min_shingle_size in an analyzer.',
  ),
  refreshInterval: parameter(
    'refresh_interval',
    duration(-1),
    1000,
    'No effect: a write is visible once it is acknowledged.',
  ),
  durability: parameter(
    'translog.durability',
    choice('REQUEST', 'ASYNC'),
    'REQUEST',
    'No effect: every write is synced.',
  ),
  syncInterval: parameter(
    'translog.sync_interval',
    duration(100),
    5000,
    'No effect: every write is synced.',
  ),
  storeType: parameter(
    'store.type',
    choice('fs', 'niofs', 'mmapfs', 'hybridfs'),
    'fs',
    'No effect: there is one way to read segments.',
    { change: 'never' },
  ),
} as const;

const ALL: readonly TableParameter<unknown>[] = Object.values(TABLE_PARAMETERS);

/** The parameter of that name. Throws an `invalidSetting` error if there is none. */
export function tableParameterNamed(name: string): TableParameter<unknown> {
  const found = ALL.find((each) =>
    each.name.endsWith('.') ? name.startsWith(each.name) && name !== each.name : name === each.name,
  );
  if (found !== undefined) return found;
  const names = ALL.map((each) => each.name.replace(/\.$/, '.<attribute>'));
  const nearest = nearestName(name, names);
  const advice = nearest === undefined ? '' : `. Did you mean "${nearest}"?`;
  throw new SqlError(
    'invalidSetting',
    `Invalid property "${name}" passed to [ALTER | CREATE] TABLE statement${advice}`,
  );
}

/** Validates a parameter's name and value, and gives the text to store. */
export function canonicalParameter(name: string, value: string): string {
  const found = tableParameterNamed(name);
  return found.format(found.parse(value));
}

/** A table's definition or a partition. */
export interface HasParameters {
  readonly settings: ReadonlyMap<string, string>;
}

/** The value in force: the partition's own, else the table's, else the default. */
export function parameterValue<Value>(
  wanted: TableParameter<Value>,
  definition: HasParameters,
  partition?: HasParameters,
): Value {
  const stored = partition?.settings.get(wanted.name) ?? definition.settings.get(wanted.name);
  return stored === undefined ? wanted.default : wanted.parse(stored);
}
