import { expect, test } from 'vitest';
import { seededRandom } from '../values/index.js';
import { fileDisk } from './disk/file-disk.js';
import { MemoryDisk } from './disk/memory-disk.js';
import type { Log } from './group-log.js';
import { idle, temporaryDirectory } from './testing/disks.js';
import { describeLog, type Groups, ModelLog, randomChange } from './testing/log-model.js';
import { open } from './testing/logs.js';

const SEEDS = Number(process.env.LOG_SEEDS ?? 100);
const SIZES = { fileBytes: 8192, retainedFiles: 3, cacheBytes: 4096 };

/** Random changes to a log, and which of them were acknowledged. */
class Workload {
  readonly #random: () => number;
  readonly #changes: ((log: Groups) => void)[] = [];
  #model = new ModelLog();
  #acknowledged = 0;

  constructor(random: () => number) {
    this.#random = random;
  }

  change(log: Log): Promise<void> {
    const change = randomChange(this.#model, this.#random);
    change(this.#model);
    change(log);
    const count = this.#changes.push(change);
    return log.sync().then(() => void (this.#acknowledged = count));
  }

  checkReads(log: Log): void {
    expect(describeLog(log)).toBe(describeLog(this.#model));
  }

  /** The log must hold a prefix of the changes with all acknowledged ones, and keep it from now. */
  checkRecovered(log: Log): void {
    const found = describeLog(log);
    this.#model = new ModelLog();
    let count = 0;
    while (count < this.#acknowledged || describeLog(this.#model) !== found) {
      const change = this.#changes[count++];
      if (!change) expect.fail(`Not a prefix of the changes that was acknowledged:\n${found}`);
      change(this.#model);
    }
    this.#changes.length = this.#acknowledged = count;
  }
}

/** Operations take a random number of turns, so that concurrent ones finish in any order. */
function unevenDisk(random: () => number): MemoryDisk {
  const delay = async () => {
    for (let turns = random() ** 3 * 40; turns > 1; turns--) await Promise.resolve();
  };
  return new MemoryDisk({ random, delay });
}

/** Runs one process, from its recovery to a crash at the given operation or a failed fsync. */
async function live(
  disk: MemoryDisk,
  workload: Workload,
  random: () => number,
  { crashAt, faults }: { crashAt: number; faults: boolean },
): Promise<MemoryDisk> {
  let next: MemoryDisk | undefined;
  const how = random() < 0.3 ? 'kill' : 'crash';
  const crashed = disk.crashAt(crashAt, how).then((view) => void (next = view));
  const onFatal = (error: Error) => {
    if (next || /crashed/.test(error.message)) return;
    expect(error).toMatchObject({ code: 'EIO' });
    next = disk[how]();
  };
  disk.capacityBytes = Infinity;
  const log = await Promise.race([open(disk, { ...SIZES, random, onFatal }), crashed]);
  if (log) workload.checkRecovered(log);
  while (log && !next) {
    void workload.change(log);
    if (random() < 0.05) workload.checkReads(log);
    if (faults && random() < 0.005) disk.failNextSync();
    if (faults && random() < 0.03)
      disk.capacityBytes = disk.usedBytes + Math.floor(random() ** 3 * 3000);
    if (log.full && random() < 0.3) disk.capacityBytes = Infinity;
    log.retry();
    if (random() < 0.6) await idle();
  }
  return next!;
}

async function withSeed(seed: number, run: (random: () => number) => Promise<void>) {
  try {
    await run(seededRandom(seed));
  } catch (cause) {
    throw new Error(`Seed ${seed} failed`, { cause });
  }
}

test('a crash at any operation keeps a prefix with all that was acknowledged', async () => {
  for (let crashAt = 1; crashAt <= 300; crashAt++) {
    await withSeed(crashAt, async (random) => {
      const workload = new Workload(seededRandom(0));
      const plan = { crashAt, faults: false };
      const disk = await live(new MemoryDisk({ random }), workload, seededRandom(1), plan);
      workload.checkRecovered(await open(disk, SIZES));
    });
  }
});

test('so do repeated crashes, in recovery too, amid full disks and failed fsyncs', async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    await withSeed(seed, async (random) => {
      const workload = new Workload(random);
      let disk = unevenDisk(random);
      for (let life = 0; life < 12; life++) {
        const crashAt = 1 + Math.floor(random() ** 2 * 150);
        disk = await live(disk, workload, random, { crashAt, faults: true });
      }
      disk.capacityBytes = Infinity;
      workload.checkRecovered(await open(disk, SIZES));
    });
  }
});

test('real files match the model across restarts', async () => {
  const options = { ...SIZES, directory: temporaryDirectory() };
  const workload = new Workload(seededRandom(7));
  for (let life = 0; life < 5; life++) {
    const log = await open(fileDisk, options);
    workload.checkReads(log);
    for (let round = 0; round < 30; round++) {
      await Promise.all([workload.change(log), workload.change(log), workload.change(log)]);
    }
    workload.checkReads(log);
    await log.close();
  }
});
