import { DOUBLE, UNTYPED } from '../../../values/index.js';
import { tableFunction } from '../definition.js';

/** A timer cannot wait longer. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** A scalar function could wait only by blocking its thread, where nothing could cancel it. */
export const sleepFunctions = [
  tableFunction('pg_sleep', 'Waits so many seconds, and gives NULL.', [
    {
      parameters: [DOUBLE],
      acceptsNulls: true,
      columns: () => [{ name: 'pg_sleep', type: UNTYPED }],
      delayMs: (seconds) => Math.min(MAX_DELAY_MS, Math.max(0, Number(seconds) * 1000 || 0)),
      bind: () => () => [[null]],
    },
  ]),
];
