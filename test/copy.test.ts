import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rowsOf, sharedCluster } from './support/cluster.js';
import { connectPg } from './support/pg-client.js';

const cluster = await sharedCluster(1);
const node = cluster.nodes[0];

function save(name: string, text: string) {
  const path = join(cluster.folder, name);
  writeFileSync(path, text);
  return path;
}

test.each(['csv', 'json'])('a large table goes through gzipped %s and back', async (format) => {
  const folder = join(cluster.folder, format);
  for (const table of ['source', 'copy'])
    await node.sql(`CREATE TABLE ${format}_${table} (id INT PRIMARY KEY, note TEXT)`);
  await node.sql(
    `INSERT INTO ${format}_source SELECT i, e'"é\\n' || i FROM generate_series(1, 60000) AS t (i)`,
  );
  const options = `WITH (format = '${format}', compression = 'gzip')`;
  await node.sql(`COPY ${format}_source TO DIRECTORY ? ${options}`, [folder]);
  expect(readdirSync(folder)).toEqual([`doc.${format}_source.${format}.gz`]);
  expect((await node.sql(`COPY ${format}_copy FROM ?`, [`${folder}/*`])).rowcount).toBe(60_000);
  const intact = `SELECT count(*), sum(id) FROM ${format}_copy WHERE note = e'"é\\n' || id`;
  expect(await rowsOf(node, intact)).toEqual([[60_000, 30_000 * 60_001]]);
});

test('a PostgreSQL client gets the count, and hears of skipped lines', async () => {
  const client = await connectPg(node);
  const notices: unknown[] = [];
  client.on('notice', ({ message }) => notices.push(message));
  await client.query('CREATE TABLE titled (a INT, b INT)');
  const path = save('titled.csv', 'Report\nA\tB\n1\t2\n');
  const result = await client.query(`COPY titled FROM '${path}' CSV HEADER DELIMITER '\t'`);
  expect(result).toMatchObject({ command: 'COPY', rowCount: 1 });
  expect(notices).toEqual([`${path}: The header is line 2, and the lines above it were skipped`]);
});

test('a COPY in the background writes its rows, and logs what it rejected', async () => {
  await node.sql('CREATE TABLE later (n INT)');
  const path = save('later.csv', 'n\n1\nx\n');
  const reply = await node.sql('COPY later FROM ? WITH (wait_for_completion = false)', [path]);
  expect(reply.rowcount).toBe(-1);
  await expect
    .poll(() => node.log, { timeout: 60_000 })
    .toContain('wrote 1 row and rejected 1 row');
  expect(await rowsOf(node, 'SELECT n FROM later')).toEqual([[1]]);
});

test('a named pipe is refused instead of holding a worker', async () => {
  await node.sql('CREATE TABLE piped (n INT)');
  const path = join(cluster.folder, 'pipe.csv');
  execFileSync('mkfifo', [path]);
  await expect(node.sql('COPY piped FROM ?', [path])).rejects.toThrow('Not a regular file');
});
