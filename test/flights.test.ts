import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, onTestFinished, test } from 'vitest';
import { rowsOf, startCluster } from './support/cluster.js';
import { connectPg } from './support/pg-client.js';

const PARQUET = join(import.meta.dirname, '../node_modules/vega-datasets/data/flights-3m.parquet');

const QUERIES = [
  `SELECT count(*), sum(delay), min(date), max(date) FROM flights
   WHERE distance > 1000 AND delay BETWEEN -10 AND 60 AND date >= '2001-03-01'`,
  `SELECT origin, count(*), avg(delay), max(distance) FROM flights
   GROUP BY origin ORDER BY origin`,
  `SELECT origin, destination, count(*), sum(distance) FROM flights
   GROUP BY origin, destination HAVING count(*) > 2000 AND avg(delay) > 5
   ORDER BY origin, destination`,
  `SELECT distance - distance % 500 AS band, count(DISTINCT destination),
     sum(CASE WHEN delay > 15 THEN 1 ELSE 0 END)
   FROM flights GROUP BY distance - distance % 500 ORDER BY band`,
  `SELECT date, count(*), sum(delay) AS total FROM flights WHERE origin LIKE 'S%'
   GROUP BY date ORDER BY total DESC, date LIMIT 10`,
];

/** The three clients differ in how they hand over integers and instants, but not in their values. */
function comparable(rows: readonly (readonly unknown[])[]) {
  const plain = (value: unknown) =>
    typeof value === 'string' && !/^-?\d+$/.test(value) ? value : Number(value);
  return rows.map((row) => row.map(plain));
}

test('three nodes load 3 million flights, and answer as DuckDB does', async () => {
  const cluster = await startCluster(3);
  const file = join(cluster.folder, 'flights.csv');
  const instance = await DuckDBInstance.create();
  const duckdb = await instance.connect();
  onTestFinished(() => {
    duckdb.closeSync();
    instance.closeSync();
  });
  await duckdb.run(`CREATE VIEW flights AS SELECT * FROM '${PARQUET}'`);
  await duckdb.run(`COPY (SELECT * FROM flights) TO '${file}' (HEADER)`);

  const [first, second, third] = cluster.nodes;
  await first.sql(`CREATE TABLE flights (
    date TIMESTAMPTZ, delay INTEGER, distance INTEGER, origin TEXT, destination TEXT
  ) CLUSTERED INTO 6 SHARDS`);
  expect((await first.sql('COPY flights FROM ?', [file])).rowcount).toBe(3_000_000);
  expect(await rowsOf(second, 'SELECT count(*) FROM flights')).toEqual([[3_000_000]]);

  const client = await connectPg(third);
  for (const text of QUERIES) {
    const expected = comparable((await duckdb.runAndReadAll(text)).getRowsJS());
    expect(expected.length, text).toBeGreaterThan(0);
    expect(comparable(await rowsOf(second, text)), text).toEqual(expected);
    const { rows } = await client.query({ text, rowMode: 'array' });
    expect(comparable(rows), text).toEqual(expected);
  }
}, 600_000);
