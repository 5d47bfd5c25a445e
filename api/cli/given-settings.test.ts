import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { givenSettings } from './given-settings.js';

async function settingsOf(yaml: string, flags: string[] = []) {
  const folder = mkdtempSync(join(tmpdir(), 'flotilla-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'flotilla.yml'), yaml);
  return Object.fromEntries(await givenSettings(flags, join(folder, 'flotilla.yml')));
}

describe('the settings given to a node', () => {
  test('come from nested and dotted keys, lists and flags, and stay as written', async () => {
    const yaml = `
      cluster:
        name: 1.10
        initial_master_nodes: [a, 007]
      http.port: 4201
      transport:
        tcp.port: 4301
      path.repo:
    `;
    expect(await settingsOf(yaml, ['http.port=4202', 'cluster.secret=a=b'])).toEqual({
      'cluster.name': '1.10',
      'cluster.initial_master_nodes': 'a,007',
      'http.port': '4202',
      'transport.tcp.port': '4301',
      'path.repo': '',
      'cluster.secret': 'a=b',
    });
  });

  test('may be none', async () => {
    expect(await settingsOf('# Nothing yet.\n')).toEqual({});
  });

  test.each([
    ['http.port: 1\nhttp:\n  port: 2', '"http.port" is set twice'],
    ['- http.port', 'it must hold lines such as'],
    ['path.repo: [{a: b}]', 'each item of "path.repo" must be plain text'],
    ['a: b\n  c: d', 'at line 1'],
  ])('are refused in one line for %j', async (yaml, reason) => {
    const message = await settingsOf(yaml).catch((error: unknown) => (error as Error).message);
    expect(message).toContain(reason);
    expect(message).toMatch(/^Cannot read the settings in .*flotilla\.yml: .*$/);
  });

  test('need a value after -C', async () => {
    await expect(givenSettings(['http.port'])).rejects.toThrow('-Ckey=value');
  });
});
