import { describe, expect, test, vi } from 'vitest';
import { MemoryDisk } from './disk/memory-disk.js';
import { idle } from './testing/disks.js';
import { describeLog } from './testing/log-model.js';
import { DIRECTORY, entry, fill, open, pathOf } from './testing/logs.js';

/** A disk that lists its operations, and whose fsyncs can be held up. */
function watchedDisk() {
  const watch = { kinds: [] as string[], gate: Promise.resolve() };
  const disk = new MemoryDisk({
    delay: ({ kind }) => {
      watch.kinds.push(kind);
      return kind === 'sync' ? watch.gate : Promise.resolve();
    },
  });
  return { disk, watch };
}

describe('a group', () => {
  test('starts empty, and is listed once written', async () => {
    const log = await open(new MemoryDisk());
    const group = log.group(3);
    expect(group).toMatchObject({ state: undefined, firstIndex: 1, lastIndex: 0, sizeBytes: 0 });
    expect([group.term(0), group.term(1), log.groupIds()]).toEqual([0, undefined, []]);
    group.setState(new Uint8Array(0));
    expect(log.groupIds()).toEqual([3]);
  });

  test('returns at least one entry, then as many as fit', async () => {
    const group = (await open(new MemoryDisk())).group(1);
    group.append([entry(1), entry(2), entry(3)]);
    expect(group.entries(1, 4, 0)).toEqual([entry(1)]);
    expect(group.entries(1, 4, 29)).toEqual([entry(1), entry(2)]);
    expect(group.entries(2, 3, 99)).toEqual([entry(2)]);
  });

  test('refuses calls that break its contract, and changes nothing', async () => {
    const log = await open(new MemoryDisk());
    const group = log.group(1);
    group.append([entry(1), entry(2)]);
    group.trim(1);
    const before = describeLog(log);
    expect(() => group.append([entry(4)])).toThrow('adjoin');
    expect(() => group.append([entry(1)])).toThrow('adjoin');
    expect(() => group.append([entry(2), entry(4)])).toThrow('consecutive');
    expect(() => group.append([{ ...entry(3), type: 2 ** 16 }])).toThrow('16 bits');
    expect(() => group.entries(1, 3, 99)).toThrow('in the log');
    expect(() => group.trim(3)).toThrow('within the log');
    expect(() => log.group(2 ** 32).reset(1, 1)).toThrow('32 bits');
    expect(describeLog(log)).toBe(before);
    log.remove(1);
    expect(() => group.reset(1, 1)).toThrow('removed');
    await log.close();
    expect(() => log.group(1).reset(1, 1)).toThrow('open');
  });
});

describe('group commit', () => {
  test('one turn shares a write and an fsync, as does all that waits for one', async () => {
    const { disk, watch } = watchedDisk();
    const log = await open(disk);
    let release!: () => void;
    watch.gate = new Promise((resolve) => (release = resolve));
    watch.kinds = [];
    for (let id = 0; id < 10; id++) log.group(id).append([entry(1)]);
    const synced = vi.fn();
    void log.sync().then(synced);
    for (let id = 0; id < 10; id++) {
      await idle();
      log.group(id).append([entry(2)]);
    }
    expect(synced).not.toHaveBeenCalled();
    expect(log.unsyncedBytes).toBeGreaterThan(200);
    release();
    await log.sync();
    await idle();
    // The last write is the mark that vouches for the second frame.
    expect(watch.kinds).toEqual(['write', 'sync', 'write', 'sync', 'write']);
    expect(log.unsyncedBytes).toBe(0);
  });

  test('closing writes what is queued', async () => {
    const disk = new MemoryDisk();
    const log = await open(disk);
    log.group(1).append([entry(1)]);
    await log.close();
    expect((await open(disk.crash())).group(1).entries(1, 2, 0)).toEqual([entry(1)]);
  });

  test('nothing is acknowledged or written after a failed fsync', async () => {
    const { disk, watch } = watchedDisk();
    const [onFatal, settled] = [vi.fn(), vi.fn()];
    const log = await open(disk, { onFatal });
    disk.failNextSync();
    for (const index of [1, 2]) {
      watch.kinds = [];
      log.group(1).append([entry(index)]);
      log.sync().then(settled, settled);
      log.retry();
      await idle();
    }
    await log.close();
    expect(onFatal.mock.calls).toMatchObject([[{ code: 'EIO' }]]);
    expect(settled).not.toHaveBeenCalled();
    expect(watch.kinds).toEqual(['close']);
  });
});

describe('a full disk', () => {
  test.each([
    ['a write', 1],
    ['a new file', 2],
  ])('stalls %s until a retry finds room', async (_name, written) => {
    const disk = new MemoryDisk();
    const log = await open(disk, { fileBytes: 1024 });
    await fill(log, 1, written, 600);
    await idle();
    disk.capacityBytes = disk.usedBytes;
    const synced = vi.fn();
    const filling = fill(log, 1, 1, 600).then(synced);
    await idle();
    log.retry();
    await idle();
    expect([log.full, synced.mock.calls.length]).toEqual([true, 0]);
    disk.capacityBytes = Infinity;
    log.retry();
    await filling;
    expect(log.full).toBe(false);
    expect((await open(disk.crash())).group(1).lastIndex).toBe(written + 1);
  });

  test('lets the log close, and open again with what was acknowledged', async () => {
    const disk = new MemoryDisk();
    const log = await open(disk);
    disk.capacityBytes = 500;
    await fill(log, 1, 2);
    log.group(1).append([entry(3, 1000)]);
    await idle();
    await log.close();
    expect((await open(disk)).group(1).lastIndex).toBe(2);
  });
});

describe('the cache', () => {
  test('keeps a large entry without copying it', async () => {
    const group = (await open(new MemoryDisk())).group(1);
    const large = entry(1, 100_000);
    group.append([large]);
    expect(group.entries(1, 2, 0)[0]!.data).toBe(large.data);
  });

  test('gives up old entries, which are then read and verified', async () => {
    const disk = new MemoryDisk();
    const onFatal = vi.fn();
    const log = await open(disk, { cacheBytes: 4000, onFatal });
    await fill(log, 1, 10, 1001);
    const all = log.group(1).entries(1, 11, Infinity);
    expect(all).toEqual(all.map((_, position) => entry(position + 1, 1001)));
    expect(all.map(({ data }) => data.byteOffset % 8)).toEqual(Array(10).fill(0));
    disk.flipByte(pathOf(1), 500);
    expect(() => log.group(1).entries(1, 2, 0)).toThrow(`${pathOf(1)} is damaged at offset 40`);
    expect(onFatal).toHaveBeenCalledOnce();
  });
});

describe('reclaiming', () => {
  const sizes = { fileBytes: 16_384, retainedFiles: 4, cacheBytes: 0 };

  test('idle groups pin no files, and are not asked to trim', async () => {
    const disk = new MemoryDisk();
    const log = await open(disk, sizes);
    log.group(1).setState(Uint8Array.of(7));
    log.group(2).reset(40, 3);
    log.group(3).append([entry(1), entry(2), entry(3)]);
    log.group(3).trim(1);
    for (let round = 1; round <= 100; round++) {
      await fill(log, 0, 1, 4000);
      log.group(0).trim(round);
      expect(log.groupsToTrim()).toEqual([]);
    }
    await idle();
    expect((await disk.list(DIRECTORY)).length).toBeLessThanOrEqual(2);
    const expected = describeLog(log);
    expect(describeLog(await open(disk.crash(), sizes))).toBe(expected);
  });

  test('a group too large to carry is asked to trim, which frees its files', async () => {
    const disk = new MemoryDisk();
    const log = await open(disk, sizes);
    await fill(log, 1, 1);
    await fill(log, 2, 1, 5000);
    for (let round = 1; round <= 40; round++) {
      await fill(log, 0, 1, 4000);
      log.group(0).trim(round);
    }
    expect(log.groupsToTrim()).toEqual([2]);
    expect((await disk.list(DIRECTORY)).length).toBeGreaterThan(8);
    log.group(2).trim(1);
    await idle();
    expect(log.groupsToTrim()).toEqual([]);
    expect((await disk.list(DIRECTORY)).length).toBeLessThanOrEqual(4);
  });

  test('groups that cannot trim do not make the log grow for ever', async () => {
    const disk = new MemoryDisk();
    const log = await open(disk, sizes);
    await fill(log, 1, 4, 5000);
    await fill(log, 2, 1, 5000);
    for (let round = 1; round <= 250; round++) {
      await fill(log, 0, 1, 4000);
      log.group(0).trim(round);
    }
    await idle();
    expect((await disk.list(DIRECTORY)).length).toBeLessThanOrEqual(20);
    const expected = describeLog(log);
    const recovered = await open(disk.crash(), sizes);
    expect(describeLog(recovered)).toBe(expected);
    expect(recovered.group(1).entries(1, 5, Infinity)).toEqual(
      [1, 2, 3, 4].map((index) => entry(index, 5000)),
    );
  });

  test("comes to rest even if the groups' states fill more than a file", async () => {
    const disk = new MemoryDisk();
    const log = await open(disk, { fileBytes: 256 });
    for (let id = 0; id < 50; id++) {
      log.group(id).setState(new Uint8Array(100));
      await log.sync();
    }
    await idle();
    expect(log.unsyncedBytes).toBe(0);
    expect((await open(disk.crash())).groupIds()).toHaveLength(50);
  });
});
