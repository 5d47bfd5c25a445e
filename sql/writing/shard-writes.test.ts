import { expect, test, vi } from 'vitest';
import { EncodedBatch } from '../../values/index.js';
import { TestDatabase } from '../testing/test-database.js';

test('only rows that a shard has to look up are cut into batches by their number', async () => {
  const database = await TestDatabase.start();
  const client = database.connect();
  const write = vi.spyOn(database.cluster.nodes[0]!.cluster.router, 'write');
  const batchSizes = async (text: string) => {
    write.mockClear();
    expect((await client.run(text)).rowCount).toBe(9000);
    return write.mock.calls.map(([, , command]) =>
      command.kind === 'write' ? new EncodedBatch(command.batch).rowCount : 0,
    );
  };
  await client.run('create table keyed (id integer primary key) clustered into 1 shards');
  await client.run('create table unkeyed (id integer) clustered into 1 shards');
  const source = 'select * from generate_series(1, 9000)';
  expect(await batchSizes(`insert into keyed ${source}`)).toEqual([4500, 4500]);
  expect(await batchSizes(`insert into unkeyed ${source}`)).toEqual([9000]);
  expect(await batchSizes('delete from unkeyed where id > 0')).toEqual([4500, 4500]);
});

test.each(['double', 'real'])('0 and -0 are one key of type %s, on any shard', async (type) => {
  const client = (await TestDatabase.start()).connect();
  await client.run(`create table t (id ${type} primary key) clustered into 7 shards`);
  await client.run(`insert into t values ('-0')`);
  expect(await client.rows('select count(*) from t where id = 0')).toEqual([[1]]);
  await expect(client.run('insert into t values (0)')).rejects.toMatchObject({
    kind: 'duplicateKey',
  });
});
