import type { GroupLog, LogEntry } from '../../log/index.js';
import { assert } from '../../values/index.js';
import { Membership, type Position } from '../generated/position.js';
import { StoredState } from './generated/stored-state.js';
import type { MemberId } from './membership.js';

export const EntryType = { command: 0, termStart: 1, membership: 2 } as const;

const SCAN_BYTES = 2 ** 20;

interface PendingSync {
  lastIndex: number;
  readonly voteSerial: number;
}

/** The member whose term, vote and entries a group's log holds, if any. */
export function ownerOf(store: GroupLog): MemberId | undefined {
  return store.state && StoredState.decode(store.state).member;
}

/** A member's term, vote and entries, and how far they are synced, committed and applied. */
export class MemberLog {
  readonly #member: MemberId;
  readonly #store: GroupLog;
  #term: number;
  #vote: MemberId | undefined;
  #commitIndex: number;
  #appliedIndex: number;
  #syncedIndex: number;
  #membership: Membership;
  /** The indexes of the changes of membership that are not yet applied, in order. */
  #changes: number[] = [];
  readonly #syncs: PendingSync[] = [];
  #written = false;
  /** Counts changes of term or vote. */
  #voteSerial = 0;
  #syncedVoteSerial = 0;

  constructor(member: MemberId, store: GroupLog, applied: Position) {
    const stored = store.state && StoredState.decode(store.state);
    this.#member = member;
    this.#store = store;
    this.#term = stored?.term ?? 0;
    this.#vote = stored?.vote;
    this.#appliedIndex = applied.index;
    this.#membership = applied.membership;
    // Either a founder's first start, or a crash between installing a snapshot and resetting.
    if (applied.index >= store.firstIndex && !this.has(applied.index, applied.term)) {
      store.reset(applied.index, applied.term);
      this.#written = true;
    }
    if (stored === undefined || applied.term > this.#term) this.setVote(applied.term, undefined);
    this.#syncedIndex = store.lastIndex;
    this.#findChanges();
    // A leader proposes a change only after applying the one before, so all but the last have
    // committed. Forgetting that would allow a campaign among voters that are two changes old.
    const provenIndex = this.#changes.at(-2) ?? 0;
    const storedIndex = stored?.commitIndex ?? 0;
    this.#commitIndex = Math.max(applied.index, store.firstIndex - 1, storedIndex, provenIndex);
    assert(this.#commitIndex <= store.lastIndex, 'the log has lost committed entries');
  }

  get term(): number {
    return this.#term;
  }

  get vote(): MemberId | undefined {
    return this.#vote;
  }

  get voteIsSynced(): boolean {
    return this.#syncedVoteSerial === this.#voteSerial;
  }

  get firstIndex(): number {
    return this.#store.firstIndex;
  }

  get lastIndex(): number {
    return this.#store.lastIndex;
  }

  get lastTerm(): number {
    return this.#store.term(this.#store.lastIndex)!;
  }

  get sizeBytes(): number {
    return this.#store.sizeBytes;
  }

  get syncedIndex(): number {
    return this.#syncedIndex;
  }

  get commitIndex(): number {
    return this.#commitIndex;
  }

  get appliedIndex(): number {
    return this.#appliedIndex;
  }

  /** Entries are applied only when synced here too, so no commit point can pass the log. */
  get applicableIndex(): number {
    return Math.min(this.#commitIndex, this.#syncedIndex);
  }

  /** The membership in force, which is the last one applied. */
  get membership(): Membership {
    return this.#membership;
  }

  get hasUnappliedChange(): boolean {
    return this.#changes.length > 0;
  }

  get hasCommittedUnappliedChange(): boolean {
    return this.#changes.length > 0 && this.#changes[0]! <= this.#commitIndex;
  }

  termAt(index: number): number | undefined {
    return this.#store.term(index);
  }

  has(index: number, term: number): boolean {
    return this.#store.term(index) === term;
  }

  entries(from: number, to: number, maxBytes: number): LogEntry[] {
    return this.#store.entries(from, to, maxBytes);
  }

  /**
   * The last index up to `limit` whose term is at most `term`. Nothing after it can match a log
   * that has `term` at `limit`. It lies before the known terms if none of them qualifies.
   */
  lastPossibleMatch(limit: number, term: number): number {
    let high = Math.min(limit, this.lastIndex);
    let low = Math.min(high, this.firstIndex - 2);
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#store.term(middle)! <= term) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  setVote(term: number, vote: MemberId | undefined): void {
    this.#term = term;
    this.#vote = vote;
    this.#voteSerial++;
    this.#saveState();
  }

  /** Adds consecutive entries, replacing those at and after the first one's index. */
  append(entries: readonly LogEntry[]): void {
    const keptIndex = entries[0]!.index - 1;
    assert(keptIndex >= this.#commitIndex, 'a committed entry would be overwritten');
    if (keptIndex < this.lastIndex) this.#forgetAfter(keptIndex);
    this.#store.append(entries);
    this.#noteChanges(entries);
    this.#written = true;
  }

  commitTo(index: number): void {
    if (index <= this.#commitIndex) return;
    assert(index <= this.lastIndex, 'the commit index would pass the end of the log');
    this.#commitIndex = index;
  }

  /** Moves past the next entry, and gives the position after it. */
  advance({ index, term, type, data }: LogEntry): Position {
    assert(index === this.#appliedIndex + 1, 'entries are applied in order');
    this.#appliedIndex = index;
    if (type === EntryType.membership) {
      this.#changes.shift();
      this.#membership = Membership.decode(data);
      // After a restart, the former voters may no longer be there to confirm that this committed.
      this.#saveState();
    }
    return { index, term, membership: this.#membership };
  }

  /** Continues from a snapshot that the state machine has durably installed. */
  restore({ index, term, membership }: Position): void {
    assert(index >= this.#appliedIndex, 'a snapshot would undo applied entries');
    if (!this.has(index, term)) {
      assert(index > this.#commitIndex, 'a snapshot contradicts committed entries');
      this.#forgetAfter(index);
      this.#store.reset(index, term);
      this.#written = true;
    }
    this.#changes = this.#changes.filter((change) => change > index);
    this.#membership = membership;
    this.#appliedIndex = index;
    this.#commitIndex = Math.max(this.#commitIndex, index);
    this.#syncedIndex = Math.max(this.#syncedIndex, index);
  }

  trim(index: number): void {
    assert(index <= this.#appliedIndex, 'unapplied entries would be trimmed');
    if (index < this.firstIndex) return;
    this.#store.trim(index);
    this.#written = true;
  }

  /** Whether anything was written since the last call. If so, one `finishSync` must follow. */
  beginSync(): boolean {
    if (!this.#written) return false;
    this.#written = false;
    this.#syncs.push({ lastIndex: this.lastIndex, voteSerial: this.#voteSerial });
    return true;
  }

  finishSync(): void {
    const sync = this.#syncs.shift();
    assert(sync, 'a sync finished that had not begun');
    this.#syncedIndex = Math.max(this.#syncedIndex, sync.lastIndex);
    this.#syncedVoteSerial = sync.voteSerial;
  }

  /** A sync that is under way says nothing about the entries that will replace these. */
  #forgetAfter(index: number): void {
    this.#syncedIndex = Math.min(this.#syncedIndex, index);
    for (const sync of this.#syncs) sync.lastIndex = Math.min(sync.lastIndex, index);
    this.#changes = this.#changes.filter((change) => change <= index);
  }

  #findChanges(): void {
    let next = Math.max(this.#appliedIndex + 1, this.firstIndex);
    while (next <= this.lastIndex) {
      const entries = this.#store.entries(next, this.lastIndex + 1, SCAN_BYTES);
      this.#noteChanges(entries);
      next += entries.length;
    }
  }

  #noteChanges(entries: readonly LogEntry[]): void {
    for (const { type, index } of entries) {
      if (type === EntryType.membership) this.#changes.push(index);
    }
  }

  #saveState(): void {
    const state = { member: this.#member, term: this.#term, vote: this.#vote };
    this.#store.setState(StoredState.encode({ ...state, commitIndex: this.#appliedIndex }));
    this.#written = true;
  }
}
