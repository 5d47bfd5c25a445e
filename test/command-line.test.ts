import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { commandPath, type LocalNode } from '../chaos/index.js';
import { createCluster, rowsOf, startNode } from './support/cluster.js';
import { untilBusy } from './support/idleness.js';
import {
  bind,
  execute,
  flush,
  parse,
  query,
  summary,
  sync,
  WireClient,
} from './support/pg-wire.js';

function flotilla(...args: string[]) {
  const options = { encoding: 'utf8', timeout: 60_000 } as const;
  return spawnSync(process.execPath, [commandPath(), ...args], options);
}

/** Starts a node that is bound to fail, and gives its last words. */
async function refusal(settings: LocalNode['settings'], ...args: string[]) {
  const [node] = (await createCluster(1, { settings })).nodes;
  const flags = Object.entries(node!.settings).map(([key, value]) => `-C${key}=${value}`);
  const { status, stderr } = flotilla('start', ...flags, ...args);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^flotilla: .*\n$/);
  return stderr;
}

describe('flotilla', () => {
  test('tells its version, and gives examples in its help', () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(flotilla('--version').stdout).toContain(`flotilla ${version} `);
    for (const command of [[], ['start'], ['check']]) {
      expect(flotilla(...command, '--help')).toMatchObject({
        status: 0,
        stdout: expect.stringContaining('Example:\n  flotilla '),
      });
    }
    expect(flotilla('strat')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('start'),
    });
  });
});

describe('flotilla start', () => {
  test('says in one line what is wrong with a setting', async () => {
    expect(await refusal({ 'http.prot': 1 })).toContain('did you mean "http.port"?');
    expect(await refusal({ 'psql.port': 'many' })).toContain('must be an integer');
    const file = join((await createCluster(1)).folder, 'flotilla.yml');
    expect(await refusal({}, '--config', file)).toContain('Cannot read the settings');
    writeFileSync(file, 'cluster:\n  nmae: harbour\n');
    expect(await refusal({}, '--config', file)).toContain('did you mean "cluster.name"?');
  });

  test('says in one line that a port or a data folder is taken', async () => {
    const node = await startNode();
    for (const key of ['http.port', 'psql.port', 'transport.tcp.port']) {
      const port = node.settings[key]!;
      expect(await refusal({ [key]: port })).toMatch(new RegExp(`${port} .* in use.*-C${key}=`));
    }
    expect(await refusal({ 'path.data': node.dataFolder })).toMatch(/in use.*-Cpath\.data=/);
    expect(await refusal({ 'path.data': commandPath() })).toMatch(/cannot be opened/);
    expect(await rowsOf(node, 'SELECT 1')).toEqual([[1]]);
  });

  test.each(['SIGTERM', 'SIGINT'] as const)('stops cleanly on %s', async (signal) => {
    const node = await startNode();
    await node.sql('CREATE TABLE kept (n INTEGER)');
    await node.sql('INSERT INTO kept VALUES (1)');
    const idle = await WireClient.logIn(node);
    const busy = await WireClient.logIn(node);
    await busy.send(parse('UPDATE kept SET n = 2'), flush).until('1');
    const exit = node.stop(signal);
    expect((await idle.until()).map(summary)).toEqual(['E 57P01']);
    const replies = await busy.send(bind(), execute(), sync).until();
    expect(replies.map(summary)).toEqual(['2', 'C UPDATE 1', 'Z I', 'E 57P01']);
    expect(await exit).toEqual({ status: 0, signal: null });
    const lines = node.log
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines.filter(({ level }) => level !== 'info')).toEqual([]);
    expect(lines.at(-1).msg).toBe('Stopped');
    await node.restart();
    expect(await rowsOf(node, 'SELECT n FROM kept')).toEqual([[2]]);
  });

  test('stops even while statements run that would never end', async () => {
    const node = await startNode();
    const endless = 'SELECT count(*) FROM generate_series(1, 1000000000000) AS t (n) WHERE n < 0';
    const overHttp = node.sql(endless).catch((error: unknown) => error);
    const overPg = (await WireClient.logIn(node)).send(query(endless));
    await untilBusy(node);
    expect(await node.stop()).toEqual({ status: 0, signal: null });
    // Not 503, which would tell a client that a write had no effect and may be sent again.
    expect(await overHttp).toMatchObject({ status: 500, code: 5005 });
    expect((await overPg.until()).map(summary).slice(-3)).toEqual(['E 57014', 'Z I', 'E 57P01']);
  });
});

describe('flotilla check', () => {
  function largestFile(folder: string) {
    const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
    return paths.sort((left, right) => statSync(right).size - statSync(left).size)[0]!;
  }

  test('passes a sound folder without changing it, and names damaged files', async () => {
    const node = await startNode({ settings: { 'memory.write_buffer': '1mb' } });
    await node.sql('CREATE TABLE checked (n BIGINT) CLUSTERED INTO 1 SHARDS');
    await node.sql('INSERT INTO checked SELECT n FROM generate_series(1, 200000) AS t (n)');
    expect(flotilla('check', node.dataFolder).stderr).toContain('stop that node first');
    await node.stop();
    const files = ['log', 'shards'].map((name) => largestFile(join(node.dataFolder, name)));
    const contents = files.map((file) => readFileSync(file));
    expect(flotilla('check', node.dataFolder)).toMatchObject({ status: 0 });

    files.forEach((file, index) => {
      const bytes = contents[index]!;
      expect(readFileSync(file).equals(bytes)).toBe(true);
      bytes[200]! ^= 1;
      writeFileSync(file, bytes);
    });
    const { status, stdout } = flotilla('check', node.dataFolder);
    expect(status).toBe(1);
    for (const file of files) expect(stdout).toContain(file);
    expect(flotilla('check', join(node.dataFolder, 'log')).stderr).toContain('not a data folder');
  });
});
