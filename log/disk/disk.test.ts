import { describe, expect, test } from 'vitest';
import { readFile, temporaryDirectory } from '../testing/disks.js';
import { fileDisk } from './file-disk.js';
import { MemoryDisk } from './memory-disk.js';

describe.each([
  ['fileDisk', () => ({ disk: fileDisk, root: `${temporaryDirectory()}/a/b` })],
  ['MemoryDisk', () => ({ disk: new MemoryDisk(), root: '/a/b' })],
])('%s', (_name, make) => {
  async function setUp() {
    const { disk, root } = make();
    await disk.makeDirectory(root);
    const put = async (name: string, text: string) => {
      const file = await disk.create(`${root}/${name}`);
      await file.write(0, [Buffer.from(text)]);
      await file.sync();
      await file.close();
    };
    const get = (name: string) => readFile(disk, `${root}/${name}`).toString();
    return { disk, root, put, get };
  }

  test('overwrites, truncates, and fills gaps with zeros', async () => {
    const { disk, root, put, get } = await setUp();
    await put('file', 'abcdef');
    const file = await disk.open(`${root}/file`);
    await file.write(1, [Buffer.from('X'), new Uint8Array(0), Buffer.from('Y')]);
    await file.truncate(4);
    await file.write(6, [Buffer.from('z')]);
    await file.write(20, []);
    await file.close();
    expect(get('file')).toBe('aXYd\0\0z');
  });

  test.each([3000, 10_000])('writes %i parts, more than one system call takes', async (length) => {
    const { disk, root, get } = await setUp();
    const parts = Array.from({ length }, (_, index) => Buffer.from(`${index},`));
    const file = await disk.create(`${root}/file`);
    await file.write(0, parts);
    await file.close();
    expect(get('file')).toBe(parts.join(''));
  });

  test('reads aligned copies, short at the end, even after removal', async () => {
    const { disk, root, put } = await setUp();
    await put('file', 'abcdef');
    const file = disk.openForReading(`${root}/file`);
    await disk.remove(`${root}/file`);
    expect(file.read(1, 2).fill(0).byteOffset % 8).toBe(0);
    expect(file.read(1, 100)).toEqual(new TextEncoder().encode('bcdef'));
    expect(file.read(100, 1)).toHaveLength(0);
    file.close();
    expect(() => file.size()).toThrow('EBADF');
  });

  test('lists, renames over a file, and removes trees', async () => {
    const { disk, root, put, get } = await setUp();
    await disk.makeDirectory(`${root}/tree/branch`);
    for (const name of ['c', 'b', 'a', 'tree/branch/leaf']) await put(name, name);
    await disk.rename(`${root}/c`, `${root}/a`);
    await disk.rename(`${root}/tree`, `${root}/moved`);
    await disk.makeDirectory(root);
    await disk.syncDirectory(root);
    expect(await disk.list(root)).toEqual(['a', 'b', 'moved']);
    expect([get('a'), get('moved/branch/leaf')]).toEqual(['c', 'tree/branch/leaf']);
    await disk.remove(`${root}/moved`);
    await disk.remove(`${root}/never/there`);
    expect(await disk.list(root)).toEqual(['a', 'b']);
  });

  test('reports errors by code', async () => {
    const { disk, root, put } = await setUp();
    await put('file', '');
    const missing = `${root}/missing`;
    await expect(disk.create(`${root}/file`)).rejects.toMatchObject({ code: 'EEXIST' });
    for (const attempt of [
      () => disk.open(missing),
      () => disk.create(`${missing}/file`),
      () => disk.list(missing),
      () => disk.rename(missing, `${root}/other`),
      () => disk.syncDirectory(missing),
    ]) {
      await expect(attempt()).rejects.toMatchObject({ code: 'ENOENT' });
    }
    expect(() => disk.openForReading(missing)).toThrow('ENOENT');
  });
});
