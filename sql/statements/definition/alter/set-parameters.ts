import { type Partition, type Table, tableParameterNamed } from '../../../../cluster/index.js';
import { setting, settingKinds, SqlError } from '../../../../values/index.js';
import type { Analysis } from '../../../analyzer/context.js';
import { isBlock, requireAccess } from '../../../catalog/table-access.js';
import type * as syntax from '../../../parser/index.js';
import { optionTexts, readOptions } from '../../options.js';
import type { Execution } from '../../statement.js';
import { canonicalParameters } from '../create-table.js';
import { submit } from '../submit.js';
import { changeDefinition } from './change-definition.js';
import { reshard } from './reshard.js';

const SHARD_COUNT = setting(
  'number_of_shards',
  settingKinds.integer(1),
  0,
  'The number of shards.',
);

const OPTIONS = {
  timeoutMs: setting(
    'timeout',
    settingKinds.optional(settingKinds.duration(1)),
    undefined,
    'How long the statement may take.',
  ),
};

interface ParameterChange {
  readonly set: ReadonlyMap<string, string>;
  readonly reset: readonly string[];
  /** Those of both. */
  readonly names: readonly string[];
  readonly fence: boolean;
}

/** SET and RESET. The run gives CrateDB's row count, which is 0 for a change of shards. */
export function prepareParameters(
  table: Table,
  action: syntax.AlterAction & { kind: 'set' | 'reset' },
  only: boolean,
  analysis: Analysis,
): (partition: Partition | undefined, execution: Execution) => Promise<number> {
  const textsOf = optionTexts(action.kind === 'set' ? action.parameters : [], analysis);
  const optionsOf = readOptions(OPTIONS, action.options, analysis);
  const reset = action.kind === 'reset' ? action.parameters : [];
  return async (partition, execution) => {
    limitTime(optionsOf(execution.environment).timeoutMs, execution);
    const texts = textsOf(execution.environment);
    const shardText = texts.get(SHARD_COUNT.name);
    const namesShards = texts.delete(SHARD_COUNT.name) || reset.includes(SHARD_COUNT.name);
    const shardCount = shardText === undefined ? SHARD_COUNT.default : SHARD_COUNT.parse(shardText);
    const others = reset.filter((name) => name !== SHARD_COUNT.name);
    const change = checkedChange(canonicalParameters(texts), others, partition !== undefined);
    // The blocks themselves can always be changed, or none could ever be lifted.
    if (namesShards || !change.names.every(isBlock)) requireAccess(table, 'alter', partition);
    if (namesShards && (partition || table.definition.partitionColumns.length === 0)) {
      if (shardText === undefined || change.names.length > 0) {
        throw new SqlError(
          'invalidSetting',
          `Here "${SHARD_COUNT.name}" can only be set, and only on its own`,
        );
      }
      await reshard(table, partition ?? table.partitions[0]!, shardCount, execution);
      return 0;
    }
    if (partition) {
      const { set, fence } = change;
      const target = { tableId: table.id, idents: [partition.ident] };
      await submit({ kind: 'alterPartitions', ...target, set, reset: others, fence }, execution);
    } else {
      await changeTable(
        table,
        change,
        { only, shardCount: namesShards ? shardCount : undefined },
        execution,
      );
    }
    return -1;
  };
}

function checkedChange(
  set: ReadonlyMap<string, string>,
  reset: readonly string[],
  isForPartition: boolean,
): ParameterChange {
  const names = [...set.keys(), ...reset];
  const parameters = names.map(tableParameterNamed);
  for (const { name, change, perPartition } of parameters) {
    if (change === 'never')
      throw new SqlError('invalidSetting', `"${name}" can be given only in CREATE TABLE`);
    if (isForPartition && !perPartition)
      throw new SqlError('invalidSetting', `"${name}" is for a whole table, not for a partition`);
  }
  return { set, reset, names, fence: parameters.some(({ fences }) => fences) };
}

function changeTable(
  table: Table,
  { set, reset, names, fence }: ParameterChange,
  { only, shardCount }: { only: boolean; shardCount: number | undefined },
  execution: Execution,
): Promise<void> {
  return changeDefinition(table, execution, (draft) => {
    const before = draft.definition;
    const kept = [...before.settings].filter(([name]) => !reset.includes(name));
    draft.change({
      settings: new Map([...kept, ...set]),
      shardCount: shardCount ?? before.shardCount,
    });
    if (!only || before.partitionColumns.length === 0)
      return { fence, partitions: { keep: new Map(), reset: names } };
    const old = names.flatMap((name) => {
      const parameter = tableParameterNamed(name);
      const text = before.settings.get(name) ?? parameter.format(parameter.default);
      return parameter.perPartition ? [[name, text] as const] : [];
    });
    return { fence, partitions: { keep: new Map(old), reset: [] } };
  });
}

function limitTime(timeoutMs: number | undefined, { services, job }: Execution): void {
  if (timeoutMs === undefined) return;
  const timer = services.resources.clock.after(timeoutMs, () =>
    job.abort(new SqlError('cancelled', `The statement ran past its timeout of ${timeoutMs} ms`)),
  );
  job.defer(() => {
    timer.cancel();
    return Promise.resolve();
  });
}
