import { BOOLEAN, TEXT } from '../../../values/index.js';
import { allAlways } from '../system-table-columns.js';
import { systemTable } from '../system-table.js';

type Feature = readonly [id: string, name: string, isSupported: boolean];

const FEATURES: readonly Feature[] = [
  ['E011', 'Numeric data types', true],
  ['E021', 'Character string types', true],
  ['E031', 'Identifiers', true],
  ['E051', 'Basic query specification', true],
  ['E061', 'Basic predicates and search conditions', true],
  ['E071', 'Basic query expressions', true],
  ['E081', 'Basic privileges', false],
  ['E091', 'Set functions', true],
  ['E101', 'Basic data manipulation', true],
  ['E111', 'Single row SELECT statement', false],
  ['E121', 'Basic cursor support', false],
  ['E131', 'Null value support', true],
  ['E141', 'Basic integrity constraints', false],
  ['E151', 'Transaction support', false],
  ['E152', 'Basic SET TRANSACTION statement', false],
  ['E153', 'Updatable queries with subqueries', true],
  ['E161', 'SQL comments using leading double minus', true],
  ['E171', 'SQLSTATE support', true],
  ['F021', 'Basic information schema', true],
  ['F031', 'Basic schema manipulation', false],
  ['F041', 'Basic joined table', true],
  ['F051', 'Basic date and time', false],
  ['F081', 'UNION and EXCEPT in views', true],
  ['F131', 'Grouped operations', true],
  ['F201', 'CAST function', true],
  ['F221', 'Explicit defaults', true],
  ['F261', 'CASE expression', true],
  ['F302', 'INTERSECT table operator', true],
  ['F311', 'Schema definition statement', false],
  ['F471', 'Scalar subquery values', true],
  ['F481', 'Expanded NULL predicate', true],
  ['F501', 'Features and conformance views', true],
  ['T071', 'BIGINT data type', true],
  ['T121', 'WITH in query expression', true],
  ['T131', 'Recursive query', true],
  ['T175', 'Generated columns', true],
  ['T211', 'Basic trigger capability', false],
  ['T271', 'Savepoints', false],
  ['T611', 'Elementary OLAP operations', true],
];

export const sqlFeatures = systemTable<Feature>({
  schema: 'information_schema',
  name: 'sql_features',
  description: 'Whether the main features of the SQL standard are supported in full.',
  readsCatalog: false,
  rows: () => FEATURES,
  columns: {
    feature_id: [TEXT, ([id]) => id],
    feature_name: [TEXT, ([, name]) => name],
    is_supported: [BOOLEAN, ([, , isSupported]) => isSupported],
    ...allAlways(TEXT, '', 'sub_feature_id sub_feature_name'),
    ...allAlways(TEXT, null, 'is_verified_by comments'),
  },
});
