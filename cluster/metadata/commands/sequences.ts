import { SqlError } from '../../../values/index.js';
import type { ClusterState } from '../cluster-state.js';
import type { ReserveSequence } from '../generated/commands.js';
import type { Change } from './change.js';

export function reserveSequence(state: ClusterState, { name, count }: ReserveSequence): Change {
  const last = state.sequences.get(name) ?? 0;
  if (!Number.isSafeInteger(last + count)) {
    throw new SqlError('outOfRange', `The sequence "${name}" has no ${count} numbers left`);
  }
  const sequences = new Map(state.sequences).set(name, last + count);
  return { state: state.with({ sequences }), firstReserved: last + 1 };
}
