import { BOOLEAN, TEXT } from '../../../values/index.js';
import { emptyTable } from '../system-table.js';

const SCHEMA = 'information_schema';

/** Clients join these, and need their columns. */
export const EMPTY_TABLES = [
  emptyTable(SCHEMA, 'referential_constraints', 'foreign keys', [
    TEXT,
    `constraint_catalog constraint_schema constraint_name unique_constraint_catalog
       unique_constraint_schema unique_constraint_name match_option update_rule delete_rule`,
  ]),
  emptyTable(
    SCHEMA,
    'routines',
    'user-defined functions or analyzers',
    [
      TEXT,
      `routine_name routine_type routine_schema specific_name routine_body routine_definition
       data_type`,
    ],
    [BOOLEAN, 'is_deterministic'],
  ),
  emptyTable(SCHEMA, 'foreign_servers', 'foreign servers', [
    TEXT,
    `foreign_server_catalog foreign_server_name foreign_data_wrapper_catalog
       foreign_data_wrapper_name foreign_server_type foreign_server_version
       authorization_identifier`,
  ]),
  emptyTable(SCHEMA, 'foreign_server_options', 'foreign servers', [
    TEXT,
    'foreign_server_catalog foreign_server_name option_name option_value',
  ]),
  emptyTable(SCHEMA, 'foreign_tables', 'foreign tables', [
    TEXT,
    `foreign_table_catalog foreign_table_schema foreign_table_name foreign_server_catalog
       foreign_server_name`,
  ]),
  emptyTable(SCHEMA, 'foreign_table_options', 'foreign tables', [
    TEXT,
    `foreign_table_catalog foreign_table_schema foreign_table_name option_name option_value`,
  ]),
];
