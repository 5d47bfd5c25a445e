import type { ClusterState, MetadataCommand } from '../../../cluster/index.js';
import { type ErrorKind, isSqlError } from '../../../values/index.js';
import type { Execution } from '../statement.js';

export function submit(
  command: MetadataCommand,
  { services, signal }: Execution,
): Promise<ClusterState> {
  return services.cluster.metadata.submit(command, signal);
}

/** Gives undefined for the one refusal that IF EXISTS or IF NOT EXISTS excuses. */
export async function submitUnless(
  excused: ErrorKind | false,
  command: MetadataCommand,
  execution: Execution,
): Promise<ClusterState | undefined> {
  try {
    return await submit(command, execution);
  } catch (error) {
    if (excused && isSqlError(error, excused)) return undefined;
    throw error;
  }
}

/** One after the other. Gives the number that took effect. */
export async function submitEach(
  excused: ErrorKind | false,
  commands: readonly MetadataCommand[],
  execution: Execution,
): Promise<number> {
  let count = 0;
  for (const command of commands) if (await submitUnless(excused, command, execution)) count++;
  return count;
}
