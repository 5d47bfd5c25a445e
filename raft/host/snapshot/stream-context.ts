import type { Logger } from '../../../values/index.js';
import type { SnapshotMessage } from '../generated/packet.js';
import type { StateMachine } from '../group.js';
import type { StreamSlots } from './stream-slots.js';

/** How many chunks may be sent and not yet written. */
export const WINDOW_CHUNKS = 4;

/** What either end of one snapshot stream is given. */
export interface StreamContext {
  readonly machine: StateMachine<unknown>;
  readonly slots: StreamSlots;
  /** The stream is given up when the other end is silent for this long. */
  readonly timeoutTicks: number;
  readonly send: (message: SnapshotMessage) => void;
  readonly warn: Logger['warn'];
}
