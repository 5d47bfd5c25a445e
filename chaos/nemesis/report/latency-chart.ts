import { groupBy, type Operation } from '../../checkers/history.js';
import type { FaultRecord } from '../chaos-run.js';

const WIDTH = 1100;
const HEIGHT = 150;
const LEFT = 50;
const MARGIN = 20;
const LATENCY_LABELS = ['1 ms', '10 ms', '100 ms', '1 s', '10 s', '100 s'];
const TIME_STEPS_S = [5, 10, 30, 60, 120, 300, 600, 1800, 3600];

/** In the order in which they are drawn. */
export const MARKS = {
  answered: '#0072b2',
  unavailable: '#e69f00',
  unknown: '#cc79a7',
  unexpected: '#d00000',
};

export function markOf({ outcome }: Operation): keyof typeof MARKS {
  return outcome in MARKS ? (outcome as keyof typeof MARKS) : 'answered';
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A dot for each operation, at its start and its latency, over a numbered band for each fault. */
export function latencyChart(
  operations: readonly Operation[],
  faults: readonly FaultRecord[],
  durationMs: number,
): string {
  const xOf = (ms: number): number => LEFT + Math.round((WIDTH * ms) / durationMs);
  const bands = faults.map(({ fault, detail, startMs, endMs }, index) => {
    const [x, width] = [xOf(startMs), Math.max(1, xOf(endMs) - xOf(startMs))];
    const title = `<title>${index + 1}. ${escapeHtml(`${fault} ${detail}`)}</title>`;
    const label = width < 14 ? '' : text(x + width / 2, MARGIN - 5, 'middle', `${index + 1}`);
    const box = `x="${x}" y="${MARGIN}" width="${width}" height="${HEIGHT}"`;
    return `<rect ${box} fill="#e6e6e6">${title}</rect>${label}`;
  });
  const latencies = LATENCY_LABELS.map((label, power) => {
    const y = yOf(10 ** power);
    return `<path d="M${LEFT} ${y}h${WIDTH}" stroke="#ccc"/>${text(LEFT - 6, y + 4, 'end', label)}`;
  });
  const stepS = TIME_STEPS_S.find((step) => step * 15_000 > durationMs) ?? 7200;
  const times = Array.from({ length: Math.ceil(durationMs / 1000 / stepS) }, (_, step) =>
    text(xOf(step * stepS * 1000), MARGIN + HEIGHT + 15, 'middle', `${step * stepS} s`),
  );
  const byMark = groupBy(operations, markOf);
  const dots = (Object.keys(MARKS) as (keyof typeof MARKS)[]).map((mark) => {
    // Dots that would cover each other are drawn once, which bounds the size of the page.
    const places = byMark
      .get(mark)
      ?.map(({ startMs, endMs }) => `M${xOf(startMs) & ~1} ${yOf(endMs - startMs) & ~1}h.1`);
    const stroke = `stroke="${MARKS[mark]}" stroke-width="2.5" stroke-linecap="round"`;
    return places ? `<path ${stroke} d="${[...new Set(places)].join('')}"/>` : '';
  });
  const box = `0 0 ${LEFT + WIDTH + MARGIN} ${HEIGHT + 2 * MARGIN}`;
  const parts = [...bands, ...latencies, ...times, ...dots].join('\n');
  return `<svg viewBox="${box}" font-size="11" role="img" aria-label="Latency over time">\n${parts}\n</svg>`;
}

function yOf(latencyMs: number): number {
  const share = Math.log10(Math.max(1, latencyMs)) / (LATENCY_LABELS.length - 1);
  return MARGIN + Math.round(HEIGHT * (1 - Math.min(1, share)));
}

function text(x: number, y: number, anchor: string, content: string): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${content}</text>`;
}
