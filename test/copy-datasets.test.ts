import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, expect, test } from 'vitest';
import { rowsOf, sharedNode } from './support/cluster.js';

const FOLDER = join(import.meta.dirname, '../node_modules/vega-datasets/data');
const LARGEST_BYTES = 3_000_000;

/** Anything else is compared as text. */
const TYPES = new Map([
  ['BIGINT', 'BIGINT'],
  ['DOUBLE', 'DOUBLE PRECISION'],
  ['BOOLEAN', 'BOOLEAN'],
  ['DATE', 'TIMESTAMP'],
  ['TIMESTAMP', 'TIMESTAMP'],
  ['TIMESTAMP WITH TIME ZONE', 'TIMESTAMPTZ'],
]);

function holdsFlatRows(path: string) {
  if (/\.[ct]sv$/.test(path)) return true;
  const rows: unknown = path.endsWith('.json') && JSON.parse(readFileSync(path, 'utf8'));
  const isScalar = (value: unknown) => typeof value !== 'object' || value === null;
  return Array.isArray(rows) && rows.every((row) => Object.values(row).every(isScalar));
}

const names = readdirSync(FOLDER).filter(
  (name) => statSync(join(FOLDER, name)).size < LARGEST_BYTES && holdsFlatRows(join(FOLDER, name)),
);
const node = await sharedNode();
const instance = await DuckDBInstance.create();
const duckdb = await instance.connect();
afterAll(() => {
  duckdb.closeSync();
  instance.closeSync();
});

/** Flotilla drops the spaces around a field without quotes, and DuckDB keeps them. */
function comparable(rows: readonly (readonly unknown[])[]) {
  const plain = (value: unknown) =>
    typeof value === 'string' ? value.trim() : value === null ? null : Number(value);
  return rows.map((row) => JSON.stringify(row.map(plain))).sort();
}

test.each(names)('%s has the rows that DuckDB reads', async (name) => {
  const path = join(FOLDER, name);
  const source = `${name.endsWith('.json') ? 'read_json' : 'read_csv'}('${path}', sample_size = -1)`;
  const described = (await duckdb.runAndReadAll(`DESCRIBE FROM ${source}`)).getRows();
  const columns = described.map(([label, kind]) => {
    const [column, type] = [`"${String(label)}"`, TYPES.get(String(kind))];
    const asText = kind === 'JSON' ? `${column} ->> '$'` : `${column}::TEXT`;
    return { column, type, item: type ? column : asText };
  });
  const items = columns.map(({ item }) => item).join();
  const expected = await duckdb.runAndReadAll(`SELECT ${items} FROM ${source}`);

  const table = `"${name.replace('.', '_')}"`;
  // A column's name has no dot and no leading underscore, but COPY still finds it by the file's.
  const definitions = columns.map(
    ({ column, type }) => `${column.replace('.', '_').replace('"_', '"')} ${type ?? 'TEXT'}`,
  );
  await node.sql(`CREATE TABLE ${table} (${definitions.join()}) CLUSTERED INTO 1 SHARDS`);
  await node.sql(`COPY ${table} FROM ?`, [path]);
  const rows = comparable(await rowsOf(node, `SELECT * FROM ${table}`));
  const wanted = comparable(expected.getRowsJS());
  expect(rows.length).toBe(wanted.length);
  const differing = rows.findIndex((row, index) => row !== wanted[index]);
  expect(rows[differing]).toBe(wanted[differing]);
});
