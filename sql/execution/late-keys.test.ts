import { expect, test } from 'vitest';
import { rowsOf } from '../../values/index.js';
import { TestDatabase } from '../testing/test-database.js';

test('a query shows whole objects, even with keys that were added after it was planned', async () => {
  const database = await TestDatabase.start(3);
  const [reader, writer] = [database.connect(0), database.connect(1)];
  const early = [1, { a: 1, inner: { b: 1 } }, [{ c: 1 }]];
  const late = [
    2,
    { a: 2, text: 'new', inner: { b: 2, list: [1, 2] }, fresh: { deep: [{ d: true }, {}] } },
    [{ c: 2 }, null, { e: 'new' }],
  ];
  await writer.run('CREATE TABLE t (id INTEGER, one OBJECT, many ARRAY(OBJECT))');
  await writer.run('INSERT INTO t VALUES (?, ?, ?)', early);

  const { session } = reader;
  const query = session.parse('SELECT id, one, many FROM t ORDER BY id')[0]!;
  const options = { signal: new AbortController().signal };
  const planned = await database.cluster.run(session.execute(query, [], options));
  await writer.run('INSERT INTO t VALUES (?, ?, ?)', late);

  const pull = async () => {
    const rows = [];
    for await (const batch of planned.kind === 'rows' ? planned.batches : [])
      rows.push(...rowsOf(batch));
    return rows;
  };
  expect(await database.cluster.run(pull())).toEqual([early, late]);
});
