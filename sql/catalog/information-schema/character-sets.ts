import { TEXT } from '../../../values/index.js';
import { DATABASE_NAME } from '../names.js';
import { allAlways, always } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';

export const characterSets = systemTable<null>({
  schema: 'information_schema',
  name: 'character_sets',
  description: 'The one character set.',
  readsCatalog: false,
  rows: () => [null],
  columns: {
    ...allAlways(TEXT, 'UTF8', 'character_set_name form_of_use'),
    character_repertoire: always(TEXT, 'UCS'),
    default_collate_catalog: always(TEXT, DATABASE_NAME),
    ...allAlways(
      TEXT,
      null,
      'character_set_catalog character_set_schema default_collate_schema default_collate_name',
    ),
  },
});
