export type ViolationKind =
  /** Two members led one term of a group. */
  | 'twoLeaders'
  /** A member voted for two candidates in one term. */
  | 'twoVotes'
  /** A leader committed an older term's entry before one of its own, so it could still be lost. */
  | 'unsafeCommit'
  /** A leader lacked a committed entry, or copies applied different entries at one index. */
  | 'committedEntryChanged'
  /** Copies that had applied the same entries gave different results or held different state. */
  | 'copiesDiffer'
  /** A proposal that was sent again got another outcome. */
  | 'appliedTwice'
  /** What the clients were told does not fit a workload's model. */
  | 'wrongReply'
  /** The cluster did not recover once the faults had healed. */
  | 'noProgress'
  /** An exception or a failed assertion that no injected disk error explains. */
  | 'internalError';

export interface SimulationViolation {
  readonly kind: ViolationKind;
  readonly message: string;
}

export type Report = (kind: ViolationKind, message: string) => void;

/** Equal for plain data that is equal, in whatever order its properties were set. */
export function canonicalText(data: unknown): string {
  return JSON.stringify(data, function (this: Record<string, unknown>, key) {
    // Not what `toJSON` makes of it, which tells a Buffer from other bytes.
    const value = this[key];
    if (typeof value === 'bigint') return String(value);
    if (value instanceof Uint8Array || value instanceof Map) return [...value];
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}
