import type * as syntax from '../../parser/index.js';
import { namedPartitions } from '../named-partitions.js';
import { counted, type Handler } from '../statement.js';

/** A write is visible once it is acknowledged, so this only checks the names and counts them. */
export const refresh: Handler<syntax.Maintenance & { kind: 'refresh' }> = {
  command: 'REFRESH',
  prepare({ tables }, analysis) {
    const targets = tables.map(({ name, partition }) =>
      namedPartitions(
        analysis.catalog.table(name, analysis.searchPath, 'REFRESH'),
        partition,
        analysis,
      ),
    );
    return {
      run({ environment }) {
        for (const target of targets) target(environment);
        return Promise.resolve(counted(targets.length));
      },
    };
  },
};
