import { decodeValue, encodeValue, isSqlError, SqlError, UUID } from '../../../values/index.js';
import { coerce } from '../../analyzer/expressions/coerce.js';
import { analyzeStandalone, rootContext } from '../../analyzer/standalone.js';
import type { NodeSource } from '../../catalog/system-table.js';
import { evaluate } from '../../execution/compiler/write-expression.js';
import type * as syntax from '../../parser/index.js';
import { counted, type Handler } from '../statement.js';

const SERVICE = 'sql.kill';

/** NULL for all jobs but the sender's own. */
type Request = readonly [target: string | null, sender: string];

/** Aborting a job on the node that runs it cancels its fragments on all the others. */
export function serveKill({ cluster, jobs }: NodeSource): void {
  cluster.transport.handle(SERVICE, (bytes) => {
    const [target, sender] = decodeValue(bytes) as unknown as Request;
    const victims = jobs
      .running()
      .filter(({ id }) => (target === null ? id !== sender : id === target));
    for (const job of victims) job.abort(new SqlError('cancelled', 'Job killed'));
    return Promise.resolve(encodeValue(victims.length));
  });
}

export const kill: Handler<syntax.Maintenance & { kind: 'kill' }> = {
  command: 'KILL',
  prepare(statement, analysis) {
    const id =
      statement.job &&
      coerce(analyzeStandalone(statement.job, rootContext(analysis), 'KILL'), UUID, 'explicit');
    return {
      async run({ services: { cluster }, environment, job }) {
        const target = id ? evaluate(id, environment) : null;
        if (id && target === null)
          throw new SqlError('invalidArgument', 'KILL needs the ID of a job, not NULL');
        const request = encodeValue([target, job.id]);
        const killOn = async (node: string): Promise<number> => {
          try {
            return decodeValue(await cluster.transport.call(node, SERVICE, request)) as number;
          } catch (error) {
            if (isSqlError(error, 'nodeUnavailable')) return 0;
            throw error;
          }
        };
        const counts = await Promise.all(cluster.livingNodes().map((node) => killOn(node.id)));
        return counted(counts.reduce((sum, count) => sum + count, 0));
      },
    };
  },
};
