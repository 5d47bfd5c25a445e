import type { LogEntry } from '../../../log/index.js';
import { Membership } from '../../generated/position.js';
import type { Message } from '../generated/messages.js';
import { EntryType } from '../member-log.js';

/** `{a b c}`, `{a b d | a b c}` if joint, and `{a b c + d}` with a learner. */
export function describeMembership({ voters, outgoingVoters, learners }: Membership): string {
  const part = (sign: string, members: readonly string[]) =>
    members.length > 0 ? [sign, ...members] : [];
  return `{${[...voters, ...part('|', outgoingVoters), ...part('+', learners)].join(' ')}}`;
}

/** `index/term`, then the command or the membership. A leader's first entry has neither. */
export function describeEntry({ index, term, type, data }: LogEntry): string {
  if (type === EntryType.membership) {
    return `${index}/${term}${describeMembership(Membership.decode(data))}`;
  }
  return `${index}/${term}${data.length > 0 ? `=${Buffer.from(data).toString()}` : ''}`;
}

/** The fields that are not zero or false. */
function listed(fields: Record<string, number | boolean>): string {
  return Object.entries(fields)
    .map(([name, value]) => (value === true ? `, ${name}` : value ? `, ${name} ${value}` : ''))
    .join('');
}

export function describeMessage(message: Message): string {
  switch (message.kind) {
    case 'append': {
      const { previousIndex, previousTerm, entries, commitIndex } = message;
      const list = entries.map(describeEntry).join(' ');
      return `append [${list}] after ${previousIndex}/${previousTerm}, commit ${commitIndex}`;
    }
    case 'accepted':
      return `accepted ${message.index}`;
    case 'rejected':
      return `rejected ${message.previousIndex}, hint ${message.hintIndex}/${message.hintTerm}`;
    case 'commit':
      return `commit ${message.commitIndex}`;
    case 'heartbeat': {
      const { commitIndex, readRound, quiet } = message;
      return `heartbeat, commit ${commitIndex}${listed({ round: readRound, quiet })}`;
    }
    case 'heartbeatReply': {
      const { readRound, quiet, rebuilding } = message;
      return `alive${listed({ round: readRound, quiet, rebuilding })}`;
    }
    case 'voteRequest':
      return `${message.election}? last ${message.lastIndex}/${message.lastTerm}`;
    case 'voteReply':
      return `${message.election} ${message.granted ? 'granted' : 'refused'}`;
    case 'readRequest':
      return `read ${message.id}?`;
    case 'readReply':
      return `read ${message.id} at ${message.index}`;
    case 'takeOver':
      return `take over, commit ${message.commitIndex}`;
    case 'staleTerm':
      return 'stale term';
    case 'wake':
      return 'wake';
  }
}
