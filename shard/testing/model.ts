import type { Random } from '../../raft/index.js';
import type { WriteMode } from '../index.js';
import type { StoredRow, WrittenRow } from './rows.js';

const MODES: readonly WriteMode[] = ['insert', 'insert', 'overwrite', 'replace', 'delete'];

/** What a shard should hold, as a Map from sequence numbers to live rows. */
export class Model {
  nextSeqNo = 0;
  readonly #isKeyed: boolean;
  readonly #live = new Map<number, StoredRow>();
  /** For each version that has ended, the operation that ended it. */
  readonly endedBy = new Map<number, number>();

  constructor(isKeyed: boolean) {
    this.#isKeyed = isKeyed;
  }

  get rows(): StoredRow[] {
    return [...this.#live.values()];
  }

  write(mode: WriteMode, rows: readonly WrittenRow[]) {
    const firstSeqNo = this.nextSeqNo;
    const rejectedRows: number[] = [];
    const namesVersion = mode === 'replace' || mode === 'delete';
    rows.forEach(({ key = null, text = null, seqNo }, at) => {
      const old = namesVersion
        ? this.#live.get(seqNo!)
        : this.rows.find((row) => this.#isKeyed && row.key === key);
      if (namesVersion ? !old : old && mode === 'insert') {
        rejectedRows.push(at);
        return;
      }
      const next = { key, text, seqNo: this.nextSeqNo++, version: (old?.version ?? 0) + 1 };
      if (old) this.#end(old.seqNo, next.seqNo);
      if (mode !== 'delete') this.#live.set(next.seqNo, next);
    });
    return { kind: 'applied', firstSeqNo, rejectedRows };
  }

  truncate(): void {
    for (const { seqNo } of this.rows) this.#end(seqNo, this.nextSeqNo);
    this.nextSeqNo++;
  }

  /** A write of which some rows meet duplicate keys, and versions that have ended or never were. */
  randomWrite(random: Random, keyCount: number): { mode: WriteMode; rows: WrittenRow[] } {
    const below = (limit: number) => Math.floor(random() * limit);
    const mode = MODES[below(MODES.length)]!;
    const live = this.rows;
    const row = (): WrittenRow => {
      const text = random() < 0.1 ? undefined : `text ${below(1000)}`;
      if (mode === 'insert' || mode === 'overwrite') return { key: below(keyCount), text };
      const old = live[below(live.length)];
      if (old && random() < 0.9) return { key: old.key!, text, seqNo: old.seqNo };
      const ended = [...this.endedBy.keys()];
      return { key: 0, text, seqNo: ended[below(ended.length + 1)] ?? this.nextSeqNo + 1000 };
    };
    return { mode, rows: Array.from({ length: 1 + below(random() < 0.6 ? 2 : 40) }, row) };
  }

  #end(seqNo: number, by: number): void {
    this.#live.delete(seqNo);
    this.endedBy.set(seqNo, by);
  }
}
