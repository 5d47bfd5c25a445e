import type { SegmentStats } from '../../../shard/index.js';
import { BIGINT, BOOLEAN, INTEGER, TEXT } from '../../../values/index.js';
import { allAlways } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';
import {
  NODE_COLUMN,
  type SurveyedCopy,
  type SurveyedShard,
  surveyShards,
} from './shard-survey.js';

type Row = SurveyedShard & SurveyedCopy & { readonly segment: SegmentStats };

function rowsOf(shard: SurveyedShard): Row[] {
  return shard.copies.flatMap((copy) =>
    (copy.report?.stats.segments ?? []).map((segment) => ({ ...shard, ...copy, segment })),
  );
}

export const segments = systemTable<Row>({
  schema: 'sys',
  name: 'segments',
  description: 'The segment files of every reachable copy, as of its last flush or merge.',
  readsCatalog: false,
  rows: async (source) => (await surveyShards(source)).shards.flatMap(rowsOf),
  columns: {
    table_schema: [TEXT, ({ table }) => table.schema],
    table_name: [TEXT, ({ table }) => table.name],
    partition_ident: [TEXT, ({ partition }) => partition.ident],
    shard_id: [INTEGER, ({ placement }) => placement.number],
    node: NODE_COLUMN,
    primary: [BOOLEAN, ({ isPrimary }) => isPrimary],
    segment_name: [TEXT, ({ segment }) => segment.name],
    generation: [BIGINT, ({ segment }) => segment.generation],
    num_docs: [INTEGER, ({ segment }) => segment.liveRows],
    deleted_docs: [INTEGER, ({ segment }) => segment.deletedRows],
    size: [BIGINT, ({ segment }) => segment.sizeBytes],
    // A segment is one file, and exists only once a commit point names it.
    ...allAlways(BOOLEAN, true, 'committed compound search'),
  },
});
