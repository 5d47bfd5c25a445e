import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quorumValue } from './membership.js';

test('the quorum value is the lower of the medians of the two sets of voters', () => {
  const members = ['0', '1', '2', '3', '4', '5', '6'];
  const values = fc.array(fc.nat(5), { minLength: 7, maxLength: 7 });
  const sets = [fc.subarray(members, { minLength: 1 }), fc.subarray(members)] as const;
  const property = fc.property(values, ...sets, (reached, voters, outgoingVoters) => {
    const valueOf = (voter: string) => reached[Number(voter)]!;
    const median = (set: string[]) => set.map(valueOf).sort()[(set.length - 1) >> 1] ?? Infinity;
    expect(quorumValue({ voters, outgoingVoters, learners: [] }, valueOf)).toBe(
      Math.min(median(voters), median(outgoingVoters)),
    );
  });
  fc.assert(property);
});
