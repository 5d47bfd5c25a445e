import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runChaos } from '../chaos/nemesis/chaos-run.js';
import { describeViolations, writeReport } from '../chaos/nemesis/report/write-report.js';

test('a short run under a kill, a freeze, a partition and a damaged segment is clean', async () => {
  const faults = ['damage-segment', 'freeze-leader', 'isolate-leader', 'kill-leader'] as const;
  const seed = 1;
  const result = await runChaos({
    seed,
    nodeCount: 3,
    durationMs: 15_000,
    statementsPerSecond: 40,
    faults,
  });
  const folder = mkdtempSync(join(tmpdir(), 'flotilla-chaos-'));
  writeReport(result, folder);
  expect(describeViolations(result.violations), `Seed ${seed}; see ${folder}`).toBe('');

  const lines = readFileSync(join(folder, 'history.jsonl'), 'utf8').trim().split('\n');
  const events = lines.map((line) => JSON.parse(line));
  expect(events).toHaveLength(result.operations.length + result.faults.length);
  expect(new Set(events.flatMap(({ fault }) => fault ?? []))).toEqual(new Set(faults));
  expect(readFileSync(join(folder, 'report.html'), 'utf8').match(/<svg/g)).toHaveLength(4);
  rmSync(folder, { recursive: true });
});
