import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MemoryCommitStore } from './memory-commit-store.js';
import { CommitStoreLockedError, SqliteCommitStore } from './sqlite-commit-store.js';

async function newPath() {
  const directory = await mkdtemp(join(tmpdir(), 'flotilla-commit-store-'));
  onTestFinished(() => rm(directory, { recursive: true }));
  return join(directory, 'node.sqlite');
}

const bytes = (text: string) => Buffer.from(text);
const texts = (points: Map<number, Uint8Array>) =>
  Object.fromEntries(Array.from(points, ([id, point]) => [id, Buffer.from(point).toString()]));

describe('the SQLite store', () => {
  test('applies concurrent changes in order, and keeps them', async () => {
    const path = await newPath();
    const store = await SqliteCommitStore.open(path);
    expect(await store.readIdentity()).toBeUndefined();
    const [, , before] = await Promise.all([
      store.saveCommitPoint(1, bytes('first')),
      store.saveCommitPoint(2 ** 40, bytes('large ID')),
      store.readCommitPoints(),
      store.saveCommitPoint(1, bytes('second')),
      store.saveCommitPoint(3, bytes('removed')),
      store.removeCommitPoint(3),
      store.saveIdentity(bytes('node')),
      store.close(),
    ]);
    expect(texts(before)).toEqual({ 1: 'first', [2 ** 40]: 'large ID' });
    const reopened = await SqliteCommitStore.open(path);
    expect(texts(await reopened.readCommitPoints())).toEqual({
      1: 'second',
      [2 ** 40]: 'large ID',
    });
    expect(await reopened.readIdentity()).toEqual(bytes('node'));
    await reopened.close();
  });

  test('is refused while another process has it, and free once that is killed', async () => {
    const path = await newPath();
    const source = await readFile(new URL('sqlite-commit-store.ts', import.meta.url), 'utf8');
    const script = `
      ${ts.transpile(source, { target: ts.ScriptTarget.ES2023 })}
      await (await SqliteCommitStore.open(process.argv[1])).close();
      globalThis.store = await SqliteCommitStore.open(process.argv[1]);
      console.log('open');
      process.stdin.on('data', () => store.saveIdentity(Buffer.from('owner')).then(console.log));`;
    const owner = spawn(process.execPath, ['--input-type=module', '-e', script, path]);
    onTestFinished(() => void owner.kill('SIGKILL'));
    await once(owner.stdout, 'data');
    await expect(SqliteCommitStore.open(path)).rejects.toThrow(CommitStoreLockedError);
    owner.stdin.write('save');
    await once(owner.stdout, 'data');
    owner.kill('SIGKILL');
    await once(owner, 'exit');
    const store = await SqliteCommitStore.open(path);
    expect(await store.readIdentity()).toEqual(bytes('owner'));
    await store.close();
  });

  test('refuses a file of another format version', async () => {
    const USER_VERSION_OFFSET = 60;
    const path = await newPath();
    await (await SqliteCommitStore.open(path)).close();
    const file = await readFile(path);
    file.writeUInt32BE(7, USER_VERSION_OFFSET);
    await writeFile(path, file);
    await expect(SqliteCommitStore.open(path)).rejects.toThrow('has format version 7');
  });
});

test('a crash of the memory store keeps a prefix of its unfinished changes', async () => {
  let finish = (): void => undefined;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  const store = new MemoryCommitStore({ random: () => 0.5, delay: () => finished });
  const settled: number[] = [];
  for (const id of [1, 2, 3])
    void store.saveCommitPoint(id, bytes('x')).then(() => settled.push(id));
  const next = store.crash();
  void store.removeCommitPoint(1);
  finish();
  await next.saveIdentity(bytes('node'));
  expect([...(await next.readCommitPoints()).keys()]).toEqual([1, 2]);
  expect(settled).toEqual([]);
});
