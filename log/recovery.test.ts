import { describe, expect, test, vi } from 'vitest';
import { silentLogger } from '../values/index.js';
import { MemoryDisk } from './disk/memory-disk.js';
import { FrameBuilder } from './format/frame.js';
import { LogDamageError, LogVersionError } from './format/log-error.js';
import { makeRecord } from './format/record.js';
import { idle, readFile } from './testing/disks.js';
import { describeLog } from './testing/log-model.js';
import { DIRECTORY, entry, fill, open, pathOf } from './testing/logs.js';

/** Three files, left by a process that was killed just after its last acknowledgement. */
async function threeFiles(random = () => 0.5) {
  const disk = new MemoryDisk();
  const log = await open(disk, { fileBytes: 256, random });
  await fill(log, 1, 8, 40);
  await idle();
  const contents = describeLog(log);
  expect(await disk.list(DIRECTORY)).toHaveLength(3);
  return { disk: disk.kill(), contents };
}

async function allFiles(disk: MemoryDisk) {
  return (await disk.list(DIRECTORY)).map((name) => [
    name,
    readFile(disk, `${DIRECTORY}/${name}`).toString('hex'),
  ]);
}

/** Expects the log to be refused, and left as it is. */
async function refusal(disk: MemoryDisk) {
  const before = await allFiles(disk);
  const error = await open(disk).catch((caught: unknown) => caught);
  expect(error).toBeInstanceOf(Error);
  expect(await allFiles(disk)).toEqual(before);
  return error as LogDamageError;
}

async function overwrite(disk: MemoryDisk, path: string, position: number, bytes: Uint8Array) {
  await (await disk.open(path)).write(position, [bytes]);
}

describe('damage', () => {
  // A header of 24 bytes, frames of 88, and in a complete file a last frame of 48.
  test.each([
    [1, 24 + 3 * 88 + 48],
    [2, 24 + 3 * 88 + 48],
    [3, 24 + 2 * 88],
  ])('to any byte of file %i is reported with its place', async (file, size) => {
    const { disk, contents } = await threeFiles();
    for (let position = 0; position < size; position++) {
      disk.flipByte(pathOf(file), position);
      const error = await refusal(disk);
      expect(error.message).toContain(pathOf(file));
      if (position < 8 || position >= 12) {
        expect(error).toBeInstanceOf(LogDamageError);
        expect(position - error.offset).toSatisfy((distance) => distance >= 0 && distance < 72);
      }
      disk.flipByte(pathOf(file), position);
    }
    expect(describeLog(await open(disk))).toBe(contents);
  });

  test.each([1, 2, 3])('includes the loss of file %i', async (file) => {
    const { disk } = await threeFiles();
    await disk.remove(pathOf(file));
    expect((await refusal(disk)).message).toMatch(
      `${pathOf(file)} is damaged at offset 0: the file is missing`,
    );
  });

  test('includes the loss of the oldest file that reclaiming left', async () => {
    const { disk } = await threeFiles();
    const log = await open(disk, { fileBytes: 256 });
    log.group(1).trim(3);
    await idle();
    await log.close();
    expect(await disk.list(DIRECTORY)).not.toContain('0000000001.log');
    await disk.remove(pathOf(2));
    expect(await refusal(disk)).toMatchObject({ path: pathOf(2) });
  });

  test('includes a middle file cut to any length', async () => {
    const { disk } = await threeFiles();
    const file = await disk.open(pathOf(2));
    for (let size = 24 + 3 * 88 + 47; size >= 0; size--) {
      await file.truncate(size);
      expect(await refusal(disk)).toMatchObject({ path: pathOf(2) });
    }
  });

  test('includes a file of another log', async () => {
    const [{ disk }, other] = [await threeFiles(), await threeFiles(() => 0.25)];
    await overwrite(disk, pathOf(2), 0, readFile(other.disk, pathOf(2)));
    expect((await refusal(disk)).message).toContain('another log');
  });

  test('is found behind megabytes of zeros', async () => {
    const disk = new MemoryDisk();
    const log = await open(disk);
    await fill(log, 1, 1, 3_000_000);
    await log.close();
    const next = disk.crash();
    await overwrite(next, pathOf(1), 24, new Uint8Array(3_000_000));
    await expect(open(next)).rejects.toMatchObject({ path: pathOf(1), offset: 24 });
  });
});

test('a newer format is refused untouched', async () => {
  const { disk } = await threeFiles();
  await overwrite(disk, pathOf(3), 8, Uint8Array.of(2));
  const error = await refusal(disk);
  expect(error).toBeInstanceOf(LogVersionError);
  expect(error.message).toContain('format version 2');
});

describe('a torn tail', () => {
  /** One entry, then another whose write loses the sectors in the mask, and is never vouched for. */
  async function tear(data: Uint8Array, lostSectors: number) {
    const disk = new MemoryDisk();
    const log = await open(disk, { random: () => 0.5 });
    await fill(log, 1, 1, 440);
    log.group(1).append([{ ...entry(2), data }]);
    await log.sync();
    const next = disk.crash();
    for (let sector = 0; sector < 4; sector++) {
      if (lostSectors & (1 << sector)) {
        await overwrite(next, pathOf(1), 512 * (sector + 1), new Uint8Array(512));
      }
    }
    return next;
  }

  test('is cut with a warning, whichever of its sectors are lost', async () => {
    for (let lostSectors = 0; lostSectors < 16; lostSectors++) {
      const disk = await tear(entry(2, 2000).data, lostSectors);
      const warn = vi.fn();
      const log = await open(disk, { logger: { ...silentLogger, warn } });
      const kept = lostSectors === 0 ? 2 : 1;
      expect(log.group(1).lastIndex).toBe(kept);
      expect(warn).toHaveBeenCalledTimes(lostSectors % 15 === 0 ? 0 : 1);
      await fill(log, 1, 1);
      expect((await open(disk.crash())).group(1).lastIndex).toBe(kept + 1);
    }
  });

  test.each([
    ["a copy of one of the log's frames", { file: 1, offset: 24 }, 2 ** 31],
    ['a frame made for its very place, but for the salt', { file: 1, offset: 1024 }, 0],
  ])('is cut although its entry holds %s', async (_name, place, salt) => {
    const frame = new FrameBuilder(place, salt);
    frame.add(makeRecord('remove', { group: 1 }));
    const data = new Uint8Array(2000);
    data.set(Buffer.concat(frame.encode()), 1024 - 560);
    expect((await open(await tear(data, 0b0001))).group(1).lastIndex).toBe(1);
  });
});

test('what recovery shows is durable, even if the fsync that wrote it failed', async () => {
  const disk = new MemoryDisk();
  const log = await open(disk, { onFatal: vi.fn() });
  disk.failNextSync();
  log.group(1).append([entry(1)]);
  await idle();
  const restarted = disk.kill();
  expect((await open(restarted)).group(1).lastIndex).toBe(1);
  expect((await open(restarted.crash())).group(1).lastIndex).toBe(1);
});

test('a torn tail is gone for good, so that no later tear can revive its records', async () => {
  const disk = new MemoryDisk();
  await (await open(disk)).close();
  await overwrite(disk, pathOf(1), 512, Buffer.from('torn'));
  await (await disk.open(pathOf(1))).sync();
  await open(disk);
  expect(readFile(disk.crash(), pathOf(1)).includes('torn')).toBe(false);
});

test('a log whose creation was cut short by a kill keeps what it acknowledges', async () => {
  const counted = new MemoryDisk();
  await open(counted);
  for (let count = 1; count <= counted.operationCount; count++) {
    const disk = new MemoryDisk();
    const killed = disk.crashAt(count, 'kill');
    void open(disk);
    const restarted = await killed;
    await fill(await open(restarted), 1, 1);
    expect((await open(restarted.crash())).group(1).lastIndex, `operation ${count}`).toBe(1);
  }
});
