import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy, type Operation, type Violation } from '../../checkers/history.js';
import type { ChaosResult } from '../chaos-run.js';
import { escapeHtml, latencyChart, markOf, MARKS } from './latency-chart.js';

const SHOWN_VIOLATIONS = 20;
const SHOWN_CHARACTERS = 600;

const STYLE = `body { font: 14px system-ui, sans-serif; max-width: 1170px; margin: 2em auto; padding: 0 1em }
h3 { margin-bottom: 0 } pre { white-space: pre-wrap; overflow-wrap: anywhere }
table { border-collapse: collapse } th, td { padding: 2px 20px 2px 0; text-align: left }`;

/** Writes `history.jsonl`, `report.html` and each node's log. */
export function writeReport(result: ChaosResult, folder: string): void {
  mkdirSync(folder, { recursive: true });
  const events = [...result.operations, ...result.faults].sort((a, b) => a.startMs - b.startMs);
  writeFileSync(
    join(folder, 'history.jsonl'),
    events.map((event) => `${toJson(event)}\n`).join(''),
  );
  writeFileSync(join(folder, 'report.html'), reportPage(result));
  for (const [name, log] of result.logs) writeFileSync(join(folder, `${name}.log`), log);
}

/** The outcome in one line. */
export function verdictOf({ options, operations, faults, violations }: ChaosResult): string {
  const verdict =
    violations.length === 0 ? 'Passed' : `FAILED with ${violations.length} violations`;
  const counts = `${operations.length} statements under ${faults.length} faults`;
  return `${verdict}: seed ${options.seed}, ${options.nodeCount} nodes, ${counts}`;
}

/** The first few, each with the operations that show it. */
export function describeViolations(violations: readonly Violation[]): string {
  return violations
    .slice(0, SHOWN_VIOLATIONS)
    .flatMap(({ message, operations }) => [
      message,
      ...operations.map((operation) => `  ${toJson(operation).slice(0, SHOWN_CHARACTERS)}`),
    ])
    .join('\n');
}

/** For each workload, how its statements ended and how long the answered ones took. */
export function summaryOf(operations: readonly Operation[]): Record<string, string | number>[] {
  return [...groupBy(operations, ({ workload }) => workload)].map(([workload, all]) => {
    const byMark: ReadonlyMap<string, Operation[]> = groupBy(all, markOf);
    const counts = Object.keys(MARKS).map((mark) => [mark, byMark.get(mark)?.length ?? 0] as const);
    const times = Float64Array.from(
      byMark.get('answered') ?? [],
      (o) => o.endMs - o.startMs,
    ).sort();
    const at = (share: number): number => Math.round(times[Math.floor(share * times.length)] ?? 0);
    return { workload, ...Object.fromEntries(counts), 'median ms': at(0.5), 'p99 ms': at(0.99) };
  });
}

function toJson(event: object): string {
  return JSON.stringify(event, (key, value: unknown) =>
    key.endsWith('Ms') ? Math.round(Number(value) * 10) / 10 : value,
  );
}

export function reportPage(result: ChaosResult): string {
  const { operations, faults, violations, startedAt } = result;
  const durationMs = [...operations, ...faults].reduce((end, { endMs }) => Math.max(end, endMs), 1);
  const legend = Object.entries(MARKS).map(
    ([mark, color]) => `<span style="color: ${color}">●</span> ${mark}`,
  );
  const charts = [...groupBy(operations, ({ workload }) => workload)].map(
    ([workload, all]) =>
      `<h3>${escapeHtml(workload)}</h3>\n${latencyChart(all, faults, durationMs)}`,
  );
  const faultRows = faults.map(({ fault, detail, startMs, endMs }, index) => ({
    '#': index + 1,
    fault,
    where: detail,
    'at s': (startMs / 1000).toFixed(1),
    'whole again after s': ((endMs - startMs) / 1000).toFixed(1),
  }));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Flotilla chaos run</title>
<style>${STYLE}</style>
<h1>${verdictOf(result)}</h1>
<p>Started at ${startedAt.toISOString()}.</p>
<pre>${escapeHtml(describeViolations(violations))}</pre>
${table(summaryOf(operations))}
<h2>Latency against faults</h2>
<p>${legend.join(' &nbsp; ')} &nbsp; A grey band lasts from a fault until the cluster is whole.</p>
${charts.join('\n')}
<h2>Faults</h2>
${table(faultRows)}
</html>
`;
}

function table(rows: readonly Record<string, string | number>[]): string {
  const line = (tag: string, cells: readonly (string | number)[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeHtml(String(cell))}</${tag}>`).join('')}</tr>`;
  const body = rows.map((row) => line('td', Object.values(row)));
  return `<table>\n${[line('th', Object.keys(rows[0] ?? {})), ...body].join('\n')}\n</table>`;
}
