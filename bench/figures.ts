import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg } from 'node:os';

export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  /** The value must be below this. */
  readonly target?: number;
  /** What the value was made of. */
  readonly samples?: readonly number[];
}

export function median(samples: readonly number[]): number {
  const sorted = Float64Array.from(samples).sort();
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}

/** Prints the figures, and writes them as JSON if given a file. A missed target fails the process. */
export function reportFigures(figures: readonly Figure[], jsonFile?: string): void {
  const machine = {
    cpu: cpus()[0]?.model,
    cores: availableParallelism(),
    node: process.version,
    load: loadavg()[0],
  };
  console.log(
    `${machine.cores} cores of ${machine.cpu ?? 'an unknown CPU'}, Node.js ${machine.node}`,
  );
  const width = Math.max(...figures.map(({ name }) => name.length));
  for (const { name, value, unit, target } of figures) {
    const isMet = target === undefined || value < target;
    const verdict = target === undefined ? '' : `under ${target}: ${isMet ? 'met' : 'MISSED'}`;
    const amount = value.toFixed(value < 100 ? 1 : 0).padStart(7);
    console.log(`${name.padEnd(width)} ${amount} ${unit.padEnd(12)} ${verdict}`.trimEnd());
    if (!isMet) process.exitCode = 1;
  }
  if (jsonFile) writeFileSync(jsonFile, `${JSON.stringify({ machine, figures }, null, 2)}\n`);
}

/** The value of a flag such as `--rounds`. */
export function positiveInteger(flag: string, text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  console.error(`--${flag} must be a whole number above 0, not "${text}"`);
  process.exit(2);
}
