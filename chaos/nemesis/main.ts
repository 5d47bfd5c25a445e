import { randomInt } from 'node:crypto';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { type FaultRecord, runChaos } from './chaos-run.js';
import { type FaultName, FAULTS } from './faults.js';
import { describeViolations, summaryOf, verdictOf, writeReport } from './report/write-report.js';

interface Flags {
  readonly seed?: number;
  readonly nodes: string;
  readonly minutes: number;
  readonly rate: number;
  readonly out: string;
  readonly faults?: FaultName[];
}

/** The whole history is kept in memory. */
const MAX_MINUTES = 240;
const MAX_RATE = 200;

const flags = new Command('npm run chaos --')
  .description('Breaks a cluster of real processes on loopback, and checks what its clients saw.')
  .option('--seed <number>', 'decides the faults and the statements (default: random)', parseSeed)
  .addOption(new Option('--nodes <count>', 'how many nodes').choices(['3', '5']).default('3'))
  .option('--minutes <number>', 'for how long new faults begin', upTo(MAX_MINUTES), 3)
  .option('--rate <number>', 'statements a second, of all clients', upTo(MAX_RATE), 20)
  .option('--out <folder>', 'for the history, the report and the logs', 'chaos-report')
  .addOption(
    new Option('--faults <name...>', 'only these, each at least once').choices(Object.keys(FAULTS)),
  )
  .parse()
  .opts<Flags>();

function parseSeed(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number of up to nine digits.');
}

function upTo(limit: number): (text: string) => number {
  return (text) => {
    if (Number(text) > 0 && Number(text) <= limit) return Number(text);
    throw new InvalidArgumentError(`It must be a number above 0, and at most ${limit}.`);
  };
}

function printFault({ fault, detail, startMs, endMs }: FaultRecord): void {
  const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;
  console.log(`${seconds(startMs).padStart(9)}  ${fault} ${detail} (${seconds(endMs - startMs)})`);
}

const { seed = randomInt(1e9), nodes, minutes, rate, out, faults } = flags;
console.log(`Seed ${seed}, ${nodes} nodes, ${minutes} minutes`);
const result = await runChaos({
  seed,
  nodeCount: Number(nodes),
  durationMs: minutes * 60_000,
  statementsPerSecond: rate,
  faults,
  onFault: printFault,
});
writeReport(result, out);
console.table(summaryOf(result.operations));
if (result.violations.length > 0) {
  console.log(describeViolations(result.violations));
  process.exitCode = 1;
}
console.log(`${verdictOf(result)}. See ${join(out, 'report.html')}`);
