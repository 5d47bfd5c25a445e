import { expect, test } from 'vitest';
import { PARSER_LIMITS } from '../limits.js';
import { statementOf } from '../testing/parsing.js';

const items = Array(PARSER_LIMITS.lookahead).fill('b').join(', ');

test.each([
  'a::double precision',
  'a::character varying',
  'a::timestamp with time zone',
  "INTERVAL '1' DAY",
  `INTERVAL '1' YEAR TO MONTH + f(${items})`,
  "INTERVAL -'1'",
  'current_schema',
  'f(a) OVER w',
  'a AT TIME ZONE b',
  "MATCH(a, 'x') USING phrase",
  `MATCH(a, 'x') WITH (${items})`,
  `a ILIKE f(${items})`,
])('the reading of %s is settled without looking far ahead', (text) => {
  const query = statementOf(`SELECT ${text}, ${items}`);
  expect(query).toHaveProperty('body.items.length', 1 + PARSER_LIMITS.lookahead);
  expect(query).toHaveProperty('body.items.0.alias', undefined);
});
