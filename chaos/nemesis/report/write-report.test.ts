import { expect, test } from 'vitest';
import { violation } from '../../checkers/history.js';
import { operation } from '../../checkers/testing/histories.js';
import type { ChaosResult } from '../chaos-run.js';
import { reportPage } from './write-report.js';

function pageOf(parts: Partial<ChaosResult>) {
  const options = { seed: 7, nodeCount: 3, durationMs: 1000, statementsPerSecond: 1 };
  const nothing = { operations: [], faults: [], violations: [], logs: new Map() };
  return reportPage({ options, startedAt: new Date(0), ...nothing, ...parts });
}

test('what a node said stays text', () => {
  const page = pageOf({
    operations: [operation([0, 5], { kind: 'read' })],
    faults: [{ fault: 'split', detail: '<script>', startMs: 1, endMs: 2 }],
    violations: [violation('<script>', operation([0, 1], { kind: '<script>' }))],
  });
  expect(page).toContain('FAILED with 1 violations');
  expect(page).toContain('&#60;script&#62;');
  expect(page).not.toContain('<script>');
});

test('the page of a long run is small', () => {
  const operations = Array.from({ length: 100_000 }, (_, count) =>
    operation([count * 18, count * 18 + 2 + (count % 13)], { kind: 'read' }),
  );
  expect(pageOf({ operations }).length).toBeLessThan(100_000);
});
