import { firstIndex } from '../segment/binary-search.js';

/** The last of the ascending parts that starts at or before the sequence number, or -1. */
export function findPart(parts: readonly { readonly firstSeqNo: number }[], seqNo: number): number {
  return firstIndex(parts.length, (at) => parts[at]!.firstSeqNo > seqNo) - 1;
}
