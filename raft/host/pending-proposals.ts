import type { MemberLog } from '../core/member-log.js';
import type { RaftError } from './group.js';

interface Proposal<Result> {
  readonly index: number;
  readonly term: number;
  readonly bytes: number;
  readonly resolve: (result: Result) => void;
  readonly reject: (error: RaftError) => void;
}

/** The commands that this member appended as leader and has not yet applied, in log order. */
export class PendingProposals<Result> {
  readonly #queue: Proposal<Result>[] = [];
  #bytes = 0;

  get count(): number {
    return this.#queue.length;
  }

  get bytes(): number {
    return this.#bytes;
  }

  add(index: number, term: number, bytes: number): Promise<Result> {
    this.#bytes += bytes;
    return new Promise((resolve, reject) => {
      this.#queue.push({ index, term, bytes, resolve, reject });
    });
  }

  applied(index: number, term: number, result: Result): void {
    const proposal = this.#queue[0];
    if (proposal?.index !== index || proposal.term !== term) return;
    this.#queue.shift();
    this.#bytes -= proposal.bytes;
    proposal.resolve(result);
  }

  /** For a deposed leader, which will still apply what it knows to be committed. */
  failUncommitted(log: MemberLog, error: () => RaftError): void {
    const first = this.#queue.findIndex(
      ({ index, term }) => index > log.commitIndex || !log.has(index, term),
    );
    if (first >= 0) this.#failFrom(first, error());
  }

  failAll(error: () => RaftError): void {
    if (this.#queue.length > 0) this.#failFrom(0, error());
  }

  #failFrom(first: number, error: RaftError): void {
    for (const { bytes, reject } of this.#queue.splice(first)) {
      this.#bytes -= bytes;
      reject(error);
    }
  }
}
