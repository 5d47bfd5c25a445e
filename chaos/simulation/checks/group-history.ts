import { crc32 } from 'node:zlib';
import type { GroupLog } from '../../../log/index.js';
import { EMPTY_POSITION, type GroupId, type MemberId, type Position } from '../../../raft/index.js';
import { canonicalText, type Report } from './violation.js';

interface CommittedEntry {
  readonly term: number;
  /** Of its command, or of the membership after it if it has none. */
  readonly checksum: number;
  /** A term that had begun when the entry was known to be committed, and no later one had. */
  readonly knownInTerm: number;
  result?: string;
}

/** What the members of one Raft group have done, held against Raft's safety properties. */
export class GroupHistory {
  /** The last entry that any member has applied. */
  committed: Position = EMPTY_POSITION;
  readonly #id: GroupId;
  readonly #report: Report;
  readonly #leaders = new Map<number, MemberId>();
  readonly #votes = new Map<string, MemberId>();
  readonly #entries = new Map<number, CommittedEntry>();
  #lastLedTerm = 0;

  constructor(id: GroupId, report: Report) {
    this.#id = id;
    this.#report = report;
  }

  /** Tells whether this is news. */
  voted(voter: MemberId, term: number, candidate: MemberId): boolean {
    const key = `${voter} in term ${term}`;
    const earlier = this.#votes.get(key);
    if (earlier === undefined) this.#votes.set(key, candidate);
    else if (earlier !== candidate) {
      this.#report('twoVotes', `In group ${this.#id}, ${key} chose ${earlier} and ${candidate}`);
    }
    return earlier === undefined;
  }

  /** For a member that acts as a leader where others can see it. Tells whether this is news. */
  led(leader: MemberId, term: number, log: GroupLog): boolean {
    const earlier = this.#leaders.get(term);
    if (earlier === leader) return false;
    if (earlier !== undefined) {
      this.#report('twoLeaders', `${earlier} and ${leader} led term ${term} of group ${this.#id}`);
    }
    this.#leaders.set(term, leader);
    this.#lastLedTerm = Math.max(this.#lastLedTerm, term);
    for (const [index, entry] of this.#entries) {
      if (index < log.firstIndex || entry.knownInTerm >= term) continue;
      if (log.term(index) === entry.term) continue;
      const message = `${leader} leads term ${term} without the committed ${this.#name(index)}`;
      this.#report('committedEntryChanged', message);
      break;
    }
    return true;
  }

  /** Tells whether the member is the first to apply the entry. */
  applied(member: MemberId, position: Position, command: Uint8Array | undefined): boolean {
    const { index, term, membership } = position;
    const checksum = crc32(command ?? canonicalText(membership));
    const first = this.#entries.get(index);
    if (first === undefined) {
      this.#entries.set(index, { term, checksum, knownInTerm: this.#lastLedTerm });
      if (index > this.committed.index) this.committed = position;
    } else if (first.term !== term || first.checksum !== checksum) {
      const message = `${member} applied another ${this.#name(index)}: term ${term}, not ${first.term}`;
      this.#report('committedEntryChanged', message);
    }
    return first === undefined;
  }

  /** For an entry that is `applied`. Tells whether the member is the first to give a result. */
  gave(member: MemberId, index: number, result: unknown): boolean {
    const entry = this.#entries.get(index)!;
    const text = canonicalText(result);
    const isFirst = entry.result === undefined;
    if ((entry.result ??= text) !== text) {
      const message = `${this.#name(index)} gave ${text} on ${member}, but ${entry.result} before`;
      this.#report('copiesDiffer', message);
    }
    return isFirst;
  }

  #name(index: number): string {
    return `entry ${index} of group ${this.#id}`;
  }
}
