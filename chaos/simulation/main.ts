import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Command, InvalidArgumentError, Option } from 'commander';
import { simulate, simulateQuickly, type SimulationResult } from './simulate.js';
import { Summary } from './summary.js';

interface SeedRange {
  readonly from: number;
  readonly to: number;
}

interface Arguments {
  readonly seed?: number;
  readonly seeds: SeedRange;
  readonly jobs: number;
  readonly rounds?: number;
  readonly verbose?: boolean;
}

/** The generator has 32 bits of state. */
const HIGHEST_SEED = 2 ** 32 - 1;
const MAX_JOBS = 256;
const MAX_ROUNDS = 10_000;
const PROGRESS_EVERY_SEEDS = 500;

function wholeNumber(text: string, lowest: number, highest: number): number {
  if (/^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from ${lowest} to ${highest}.`);
}

function seedRange(text: string): SeedRange {
  const ends = text.split('..');
  if (ends.length !== 2) throw new InvalidArgumentError('Expected FROM..TO, such as 1..1000.');
  const from = wholeNumber(ends[0]!, 0, HIGHEST_SEED);
  return { from, to: wholeNumber(ends[1]!, from, HIGHEST_SEED) };
}

const { seed, seeds, jobs, rounds, verbose } = new Command('npm run simulate --')
  .description('Runs whole clusters under simulated faults. A seed replays its run exactly.')
  .addOption(
    new Option('--seed <n>', 'one seed')
      .argParser((text) => wholeNumber(text, 0, HIGHEST_SEED))
      .conflicts('seeds'),
  )
  .addOption(
    new Option('--seeds <from..to>', 'a range of seeds, with both ends')
      .argParser(seedRange)
      .default({ from: 1, to: 100 }, '1..100'),
  )
  .option('--rounds <n>', 'the faults in each run, instead of a few', (text) =>
    wholeNumber(text, 1, MAX_ROUNDS),
  )
  .option('--jobs <n>', 'the threads that run seeds', (text) => wholeNumber(text, 1, MAX_JOBS), 1)
  .addOption(
    new Option('--verbose', 'print every fault, event, statement and log line').conflicts('jobs'),
  )
  .parse()
  .opts<Arguments>();

const { from, to } = seed === undefined ? seeds : { from: seed, to: seed };
const scenario = rounds === undefined ? {} : { rounds };
const summary = new Summary();
let nextSeed = from;

async function runSeeds(run: (seed: number) => Promise<SimulationResult>): Promise<void> {
  while (nextSeed <= to) {
    const result = await run(nextSeed++);
    const { seed, violation, digest } = result;
    summary.add(result);
    if (violation) {
      console.log(`Seed ${seed} failed with ${violation.kind}: ${violation.message}`);
      const length = rounds === undefined ? '' : ` --rounds ${rounds}`;
      console.log(`Replay it with: npm run simulate -- --seed ${seed}${length} --verbose\n`);
    }
    if (from === to) console.log(`Seed ${seed} has the digest ${digest}\n`);
    else if (seed % PROGRESS_EVERY_SEEDS === 0) console.log(`Reached seed ${seed}`);
  }
}

async function runSeedsOnWorker(): Promise<void> {
  const worker = new Worker(new URL('worker.js', import.meta.url), { workerData: { scenario } });
  await runSeeds(async (seed) => {
    worker.postMessage(seed);
    return ((await once(worker, 'message')) as [SimulationResult])[0];
  });
  await worker.terminate();
}

if (verbose) await runSeeds((seed) => simulate(seed, { scenario, print: console.log }));
else if (jobs === 1) await runSeeds((seed) => simulateQuickly(seed, { scenario }));
else await Promise.all(Array.from({ length: jobs }, runSeedsOnWorker));
const { user, system } = process.cpuUsage();
console.log(summary.format((user + system) / 1000));
if (summary.failedSeeds.length > 0) process.exitCode = 1;
