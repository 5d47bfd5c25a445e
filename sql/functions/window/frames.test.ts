import { PGlite } from '@electric-sql/pglite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { seededRandom } from '../../../values/index.js';
import { type TestClient, TestDatabase } from '../../testing/test-database.js';

const BOUNDS = [
  'unbounded preceding',
  '40 preceding',
  '1 preceding',
  'current row',
  '2 following',
  'unbounded following',
];
const FRAMES = BOUNDS.slice(0, -1).flatMap((start, first) =>
  BOUNDS.slice(Math.max(1, first)).map((end) => `between ${start} and ${end}`),
);

/** PostgreSQL lacks IGNORE NULLS, so there it picks from an array of the frame's values. */
const PRESENT = '(array_agg(v) filter (where v is not null) over w)';
const EVERY_ORDER = [
  ['count(v) over w'],
  ['(sum(v::numeric) over w)::int'],
  ['bool_or(v > 45) over w'],
  ['round((var_samp(v) over w)::numeric, 6)::float8'],
  ['hyperloglog_distinct(v) over w', `(select count(distinct x) from unnest(present) x)`],
  ['rank() over w'],
  ['dense_rank() over w'],
  ['percent_rank() over w'],
  ['cume_dist() over w'],
  ['first_value(k) over w'],
  ['last_value(k) over w'],
  ['nth_value(k, 3) over w'],
];
/** These depend on the order among peers. */
const TOTAL_ORDER = [
  ['string_agg(v::text, id::text) over w'],
  ['ntile(7) over w'],
  ['lag(v, 2, -1) over w'],
  ['first_value(v) ignore nulls over w', 'present[1]'],
  ['last_value(v) ignore nulls over w', 'present[cardinality(present)]'],
  ['nth_value(v, 2) ignore nulls over w', 'present[2]'],
];

let postgres: PGlite;
let client: TestClient;

beforeAll(async () => {
  const random = seededRandom(1);
  const sometimes = (limit: number) => (random() < 0.2 ? 'null' : Math.floor(random() * limit));
  const rows = Array.from(
    { length: 120 },
    (_, id) => `(${id}, ${id < 100 ? 0 : id >> 2}, ${sometimes(60)}, ${sometimes(50)})`,
  );
  postgres = await PGlite.create();
  client = (await TestDatabase.start()).connect();
  for (const statement of [
    'create table t (id int, p int, k int, v int)',
    `insert into t values ${rows.join()}`,
  ]) {
    await postgres.exec(statement);
    await client.run(statement);
  }
}, 120_000);

afterAll(() => postgres.close());

test.each([
  ['rows', 'k, id', [...EVERY_ORDER, ...TOTAL_ORDER]],
  ['range', 'k', EVERY_ORDER],
  ['range', 'k desc', EVERY_ORDER],
  ['groups', 'k nulls first', EVERY_ORDER],
])(
  'every frame of %s in the order of %s agrees with PostgreSQL',
  async (unit, order, calls) => {
    const ours = calls.map(([call]) => call).join();
    const shared = calls
      .flatMap(([call, theirs], at) => (theirs ? [] : [`${call!} as c${at}`]))
      .join();
    const theirs = calls.map(([, call], at) => call ?? `c${at}`).join();
    for (const frame of FRAMES) {
      const source = `from t window w as (partition by p order by ${order} ${unit} ${frame})`;
      const expected = await postgres.query(
        `select ${theirs} from (select id, ${shared}, ${PRESENT} as present ${source}) s order by id`,
        [],
        { rowMode: 'array' },
      );
      expect(await client.rows(`select ${ours} ${source} order by id`), frame).toEqual(
        expected.rows,
      );
    }
  },
  60_000,
);
