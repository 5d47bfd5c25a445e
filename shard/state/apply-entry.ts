import type { Position } from '../../raft/index.js';
import { encodeColumns } from '../../values/index.js';
import { operationVector, ownCopy } from '../buffer/chunk.js';
import type { Outcome, Proposal } from '../generated/commands.js';
import type { SegmentReaders } from '../read/segment-readers.js';
import { Operation, SystemColumn } from '../system-columns.js';
import { applyWrite } from './apply-write.js';
import type { Contents } from './contents.js';
import type { ShardEntry } from './generated/state.js';

const FENCED: Outcome = { kind: 'fenced' };

/**
 * Applies one entry, and gives the outcomes of its proposals. They depend on nothing but the
 * entries before it: not on the clock, on settings, or on which rows are in which segment.
 */
export function applyEntry(
  contents: Contents,
  { timeMs, action }: ShardEntry,
  position: Position,
  readers: SegmentReaders,
): Outcome[] {
  const { header } = contents;
  header.advanceTime(timeMs);
  switch (action.kind) {
    case 'retain':
      header.history.retain(action);
      return [];
    case 'setLease':
      header.history.setLease(action, header.timeMs);
      return [];
    case 'propose': {
      const firstSeqNo = header.nextSeqNo;
      const outcomes = action.proposals.map((proposal) =>
        header.outcomes.once(proposal, header.steadyMs, () =>
          applyProposal(contents, proposal, position.term, readers),
        ),
      );
      const { nextSeqNo } = header;
      if (nextSeqNo > firstSeqNo) {
        header.history.noteWrite({ index: position.index, timeMs: header.timeMs, nextSeqNo });
      }
      return outcomes;
    }
  }
}

function applyProposal(
  contents: Contents,
  { epoch, command }: Proposal,
  raftTerm: number,
  readers: SegmentReaders,
): Outcome {
  const { header } = contents;
  if (epoch < header.fenceEpoch) return FENCED;
  const firstSeqNo = header.nextSeqNo;
  let rejectedRows: number[] = [];
  if (command.kind === 'write') {
    header.beginWrite(raftTerm);
    rejectedRows = applyWrite(contents, command, readers);
  } else {
    header.fenceEpoch = epoch;
  }
  if (command.kind === 'truncate' && epoch >= header.nextTruncateEpoch) {
    header.nextTruncateEpoch = epoch + 1;
    header.beginWrite(raftTerm);
    truncate(contents);
  }
  return { kind: 'applied', firstSeqNo, primaryTerm: header.primaryTerm, rejectedRows };
}

/** One tombstone stands for all earlier rows. */
function truncate(contents: Contents): void {
  const { header } = contents;
  const { nextSeqNo: firstSeqNo, primaryTerm, timeMs } = header;
  const operation = new Map([[SystemColumn.operation, operationVector(Operation.truncate, 1)]]);
  const overrides = ownCopy(encodeColumns(1, operation));
  const buffer = contents.openBuffer();
  buffer.ended.add(buffer.rowCount, buffer.rowCount + 1);
  buffer.append(
    { firstSeqNo, rowCount: 1, primaryTerm, timeMs, data: undefined, overrides },
    false,
  );
  contents.sealBuffer();
  header.history.noteTruncate(header.nextSeqNo++);
  header.liveRowCount = 0;
}
