import { expect, test, vi } from 'vitest';
import { idle, readFile } from '../testing/disks.js';
import { seededRandom } from '../../values/index.js';
import { MemoryDisk } from './memory-disk.js';

async function durableFile(disk: MemoryDisk) {
  const file = await disk.create('/file');
  await file.write(0, [Buffer.from('old')]);
  await file.sync();
  await disk.syncDirectory('/');
  return file;
}

const text = (disk: MemoryDisk) => readFile(disk, '/file').toString();

test('a crash keeps synced bytes, and loses, keeps or tears the rest', async () => {
  const outcomes = new Set();
  for (let seed = 0; seed < 300; seed++) {
    const disk = new MemoryDisk({ random: seededRandom(seed) });
    await (await durableFile(disk)).write(3, [Buffer.alloc(1021, 'n')]);
    const found = text(disk.crash());
    expect(found.slice(0, 3), `seed ${seed}`).toBe('old');
    const kind = (sector: string) =>
      sector === '' ? 'none' : /^n+$/.test(sector) ? 'new' : /^\0+$/.test(sector) ? 'zero' : 'junk';
    outcomes.add(`${kind(found.slice(3, 512))} ${kind(found.slice(512))}`);
  }
  for (const outcome of ['none none', 'new new', 'new none', 'zero new', 'junk new', 'new zero']) {
    expect(outcomes).toContain(outcome);
  }
});

test('unsynced directory operations survive independently, and a rename is atomic', async () => {
  const outcomes = new Set();
  for (let seed = 0; seed < 100; seed++) {
    const disk = new MemoryDisk({ random: seededRandom(seed) });
    await durableFile(disk);
    await disk.rename('/file', '/moved');
    await disk.create('/new');
    outcomes.add((await disk.crash().list('/')).join());
  }
  expect(outcomes).toEqual(new Set(['file', 'moved', 'file,new', 'moved,new']));
});

test('a crashed process can do nothing more', async () => {
  const disk = new MemoryDisk();
  const file = await durableFile(disk);
  const settled = vi.fn();
  file.write(0, [Buffer.from('new')]).then(settled, settled);
  const next = disk.crash();
  disk.remove('/file').then(settled, settled);
  await idle();
  expect(settled).not.toHaveBeenCalled();
  expect(() => text(disk)).toThrow('crashed');
  expect(text(next)).toBe('old');
});

test('a kill leaves unsynced writes for a later crash to lose', async () => {
  const disk = new MemoryDisk();
  await (await durableFile(disk)).write(0, [Buffer.from('new')]);
  const next = disk.kill();
  expect([text(next), text(next.crash())]).toEqual(['new', 'old']);
});

test('a sync does not cover a write that finishes while it runs', async () => {
  const disk = new MemoryDisk({
    delay: ({ kind }) => (kind === 'sync' ? idle() : Promise.resolve()),
  });
  const file = await durableFile(disk);
  await Promise.all([file.sync(), file.write(0, [Buffer.from('new')])]);
  expect(text(disk.crash())).toBe('old');
});

test('a failed sync drops writes that reads still see and no later sync saves', async () => {
  const disk = new MemoryDisk();
  const file = await durableFile(disk);
  await file.write(0, [Buffer.from('new')]);
  disk.failNextSync();
  await expect(file.sync()).rejects.toMatchObject({ code: 'EIO' });
  await file.sync();
  expect([text(disk), text(disk.crash())]).toEqual(['new', 'old']);
});

test('a full disk takes what fits, and more once there is room', async () => {
  const disk = new MemoryDisk();
  const file = await durableFile(disk);
  disk.capacityBytes = 5;
  await expect(file.write(3, [Buffer.from('1234')])).rejects.toMatchObject({ code: 'ENOSPC' });
  await expect(disk.create('/other')).rejects.toMatchObject({ code: 'ENOSPC' });
  expect(text(disk)).toBe('old12');
  disk.capacityBytes = 7;
  await file.write(3, [Buffer.from('1234')]);
  expect(disk.usedBytes).toBe(7);
});

test('crashes in place of the n-th operation, and keeps a flipped byte', async () => {
  const disk = new MemoryDisk();
  const file = await durableFile(disk);
  disk.flipByte('/file', 0, 0x20);
  const crashed = disk.crashAt(2);
  await file.write(3, [Buffer.from('er')]);
  void file.sync();
  expect(text(await crashed)).toBe('Old');
});
