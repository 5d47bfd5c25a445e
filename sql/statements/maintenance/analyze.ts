import type * as syntax from '../../parser/index.js';
import { counted, type Handler } from '../statement.js';

/** Segments carry their own statistics, so this only checks the names. */
export const analyze: Handler<syntax.Maintenance & { kind: 'analyze' }> = {
  command: 'ANALYZE',
  prepare({ names }, { catalog, searchPath }) {
    for (const name of names) catalog.table(name, searchPath, 'ANALYZE');
    return { run: () => Promise.resolve(counted(1)) };
  },
};
