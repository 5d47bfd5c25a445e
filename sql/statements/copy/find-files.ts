// What a path means on a cluster. The node that received the statement reads it, once. Since other
// nodes may hold other files under that path, they are asked, so that none is silently missed.
import type { Cluster, NodeRecord } from '../../../cluster/index.js';
import { isSqlError, SqlError } from '../../../values/index.js';
import type { QueryWorkers } from '../../execution/distribution/query-worker.js';
import type { Execution } from '../statement.js';
import { type FileEntry, FileList, FilePatterns } from './bytes/generated/file-list.js';
import { copyReply } from './copy-tasks.js';
import { FileReport } from './import-report.js';

const SERVICE = 'sql.listFiles';

/** Lets other nodes ask which files this one has. */
export function serveFileLists({ transport }: Cluster, workers: QueryWorkers): void {
  transport.handle(SERVICE, async function* (request, { signal }) {
    for (const pattern of FilePatterns.decode(request).patterns)
      yield FileList.encode(await copyReply(workers, { step: 'list', pattern }, signal));
  });
}

/**
 * A report for each file, which is there once however many patterns match it, and one for each
 * pattern that matches nothing. It throws if one of `others` has a match that this node lacks.
 */
export async function findFiles(
  patterns: readonly string[],
  others: readonly NodeRecord[],
  execution: Execution,
): Promise<FileReport[]> {
  const { services, signal } = execution;
  const entries = new Map<string, FileEntry>();
  const unmatched: FileReport[] = [];
  for (const pattern of patterns) {
    const { files, problem } = await copyReply(services.workers, { step: 'list', pattern }, signal);
    if (problem !== undefined) unmatched.push(new FileReport(pattern, problem));
    for (const file of files) entries.set(file.path, file);
  }
  await Promise.all(others.map((node) => compareWith(node, patterns, entries, execution)));
  const found = [...entries.values()].map(({ path, problem }) => new FileReport(path, problem));
  return [...found, ...unmatched];
}

async function compareWith(
  node: NodeRecord,
  patterns: readonly string[],
  own: ReadonlyMap<string, FileEntry>,
  { services: { cluster }, signal, notice }: Execution,
): Promise<void> {
  const request = FilePatterns.encode({ patterns });
  const differs = ({ path, size, checksum, problem }: FileEntry): boolean =>
    problem === undefined && (own.get(path)?.size !== size || own.get(path)?.checksum !== checksum);
  try {
    for await (const reply of cluster.transport.stream(node.id, SERVICE, request, signal)) {
      const missed = FileList.decode(reply).files.find(differs);
      if (!missed) continue;
      throw new SqlError(
        'fileUnreadable',
        `Nothing was imported: ${missed.path} on node ${node.name} is ` +
          `${own.has(missed.path) ? 'not the same as' : 'not'} on node ${cluster.node.name}, ` +
          'which reads the files of this COPY. Send a COPY to each node that has files of its ' +
          'own, WITH (shared = true), which reads them without asking the other nodes',
      );
    }
  } catch (error) {
    if (!isSqlError(error, 'nodeUnavailable', 'shuttingDown') || signal.aborted) throw error;
    notice(`Node ${node.name} is out of reach, so any files that only it has are not imported`);
  }
}
