import { expect, test } from 'vitest';
import { parseNodeSettings, publishHostOf } from './node-settings.js';
import { canonicalParameter, parameterValue, TABLE_PARAMETERS } from './table-parameters.js';

const parse = (given = {}) => parseNodeSettings(new Map(Object.entries(given)));

test('with no settings a node is alone on loopback', () => {
  expect(parse()).toMatchObject({
    'path.data': './data',
    'network.host': '127.0.0.1',
    'http.port': 4200,
    'psql.port': 5432,
    'transport.tcp.port': 4300,
    'discovery.seed_hosts': [],
  });
});

test('seeds may leave out the port, and may be IPv6', () => {
  expect(parse({ 'discovery.seed_hosts': 'a, b:1,[::1]:2' })['discovery.seed_hosts']).toEqual([
    { host: 'a', port: 4300 },
    { host: 'b', port: 1 },
    { host: '::1', port: 2 },
  ]);
  expect(() => parse({ 'discovery.seed_hosts': 'a:70000' })).toThrow('a host or host:port');
});

test('an unknown setting gets one line with the nearest name', () => {
  expect(() => parse({ 'http.prot': '1' })).toThrow(
    /^Unknown setting "http.prot": did you mean "http.port"\?$/,
  );
  expect(() => parse({ 'a\nb': '1' })).toThrow(/^Unknown setting "a\\nb": the settings are .*$/);
});

test('a short secret is refused without being repeated', () => {
  expect(() => parse({ 'cluster.secret': 'tiny' })).toThrow(
    /^"cluster.secret" must have at least 16 characters$/,
  );
});

test('a wildcard is never published', () => {
  expect(publishHostOf(parse({ 'network.host': '0.0.0.0' }))).not.toBe('0.0.0.0');
  expect(publishHostOf(parse({ 'network.publish_host': 'db1' }))).toBe('db1');
});

test.each([
  ['number_of_replicas', '2-2', '2'],
  ['number_of_replicas', '0-all', '0-all'],
  ['write.wait_for_active_shards', 'ALL', 'all'],
  ['translog.flush_threshold_size', '1024kb', '1mb'],
  ['partition_retention', '720h', '30d'],
  ['routing.allocation.include.zone', 'a, b', 'a,b'],
])('%s = %s is stored as %s', (name, value, canonical) => {
  expect(canonicalParameter(name, value)).toBe(canonical);
});

test.each([
  ['number_of_replicas', '2-1', 'a range such as 0-1'],
  ['number_of_replicas', '-1', 'a range such as 0-1'],
  ['soft_deletes.enabled', 'false', 'always soft'],
  ['column_policy', 'ignored', 'one of strict, dynamic'],
  ['routing.allocation.include.', 'a', 'Invalid property'],
  ['number_of_replica', '1', 'Did you mean "number_of_replicas"?'],
])('%s = %s is refused', (name, value, message) => {
  expect(() => canonicalParameter(name, value)).toThrow(message);
});

test("a partition's value comes before the table's, and that before the default", () => {
  const having = (value?: string) => ({
    settings: new Map(value ? [['blocks.write', value]] : []),
  });
  const { blockWrite } = TABLE_PARAMETERS;
  expect(parameterValue(blockWrite, having(), having())).toBe(false);
  expect(parameterValue(blockWrite, having('true'), having())).toBe(true);
  expect(parameterValue(blockWrite, having('true'), having('false'))).toBe(false);
});
