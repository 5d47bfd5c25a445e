import { asBuffer } from '../bytes/byte-stream.js';
import type { Opening } from './csv-layout.js';
import type { Passage } from './scanner.js';

export interface JsonLayout {
  readonly format: 'json';
  /** A row on each line, the elements of one array, or objects that span lines. */
  readonly framing: 'lines' | 'array' | 'values';
}

export function openJson(head: Passage, hasArrayLines: boolean): Opening<JsonLayout> {
  const text = asBuffer(head.bytes).toString('latin1');
  const framing = hasArrayLines ? 'lines' : framingOf(text.trimStart());
  const offset = framing === 'array' ? text.indexOf('[') + 1 : 0;
  const line = head.firstLine + text.slice(0, offset).split(/\r\n?|\n/).length - 1;
  return { layout: { format: 'json', framing }, offset, line, notices: [] };
}

function framingOf(text: string): JsonLayout['framing'] {
  if (/^\{[ \t]*[\r\n]/.test(text)) return 'values';
  if (!text.startsWith('[')) return 'lines';
  // COPY TO with a column list writes an array on each line.
  const [first, second] = text.split(/[\r\n]+/, 2);
  const elements = arrayIn(first!);
  if (!elements) return 'array';
  const isRow = (element: unknown): boolean => typeof element === 'object' && element !== null;
  return second?.startsWith('[') || !elements.every(isRow) ? 'lines' : 'array';
}

function arrayIn(line: string): unknown[] | undefined {
  try {
    return JSON.parse(line) as unknown[];
  } catch {
    return undefined;
  }
}
