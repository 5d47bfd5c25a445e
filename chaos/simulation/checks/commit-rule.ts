import type { GroupLog } from '../../../log/index.js';
import type { RaftGroup } from '../../../raft/index.js';
import type { Report } from './violation.js';

/**
 * A leader commits only through an entry of its own term. Breaking this rule loses an entry only
 * after four well-timed elections, so it is checked by itself and not just by its consequence.
 */
export class CommitRule {
  readonly #group: RaftGroup<unknown>;
  readonly #log: GroupLog;
  readonly #report: Report;
  /** What the member knew to be committed when it last became leader. */
  #inherited = { term: 0, commitIndex: 0 };

  constructor(group: RaftGroup<unknown>, log: GroupLog, report: Report) {
    this.#group = group;
    this.#log = log;
    this.#report = report;
    group.onChange(() => {
      const { role, term, commitIndex } = group.status();
      if (role === 'leader' && term > this.#inherited.term) this.#inherited = { term, commitIndex };
    });
  }

  check(): void {
    const { id, member, leader } = this.#group;
    if (leader !== member) return;
    const { term, commitIndex } = this.#group.status();
    if (term !== this.#inherited.term || commitIndex === this.#inherited.commitIndex) return;
    const entryTerm = this.#log.term(commitIndex);
    if (entryTerm === term) return;
    const entry = `entry ${commitIndex} of group ${id}, from term ${entryTerm ?? '?'}`;
    this.#report('unsafeCommit', `${member} committed ${entry}, as the leader of term ${term}`);
  }
}
