import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../values/index.js';
import { type Access, findUnexplained, type Step } from './linearizability.js';

/** Tries every order. */
function hasOrder(value: number, steps: Step[]): boolean {
  if (steps.every(({ end }) => end === Infinity)) return true;
  return steps.some((step) => {
    const { access } = step;
    const others = steps.filter((other) => other !== step);
    if (others.some(({ end }) => end < step.start)) return false;
    if (access.kind === 'read') return access.value === value && hasOrder(value, others);
    if (access.kind === 'failedSwap') return access.expected !== value && hasOrder(value, others);
    return (access.kind === 'write' || access.expected === value) && hasOrder(access.value, others);
  });
}

/** Clients of a real register, each of whose operations starts, takes effect and then ends. */
function correctHistory(seed: number, length: number, clients: number, unknownShare: number) {
  const random = seededRandom(seed);
  const steps: { access: Access; start: number; end: number }[] = [];
  const open = new Map<number, { start: number; access?: Access; isLost?: boolean }>();
  let [value, lastValue, lastRead, position] = [0, 0, 0, 0];
  while (steps.length < length || open.size > 0) {
    const client = Math.floor(random() * clients);
    const step = open.get(client);
    if (!step) {
      if (steps.length + open.size < length) open.set(client, { start: position++ });
    } else if (step.access) {
      const end = step.isLost ? Infinity : position++;
      steps.push({ access: step.access, start: step.start, end });
      open.delete(client);
    } else if (random() < 0.4) {
      step.access = { kind: 'read', value: (lastRead = value) };
    } else {
      const write = { kind: 'write', value: ++lastValue } as const;
      const isSwap = random() < 0.5;
      const fits = !isSwap || lastRead === value;
      step.isLost = random() < unknownShare;
      step.access = isSwap ? { ...write, kind: 'swap', expected: lastRead } : write;
      if (!fits && !step.isLost) step.access = { kind: 'failedSwap', expected: lastRead };
      if (fits && !(step.isLost && random() < 0.5)) value = write.value;
    }
  }
  return steps;
}

test('it agrees with trying every order, on correct histories and on spoiled ones', () => {
  const verdicts = { true: 0, false: 0 };
  fc.assert(
    fc.property(fc.nat(), fc.nat(7), fc.nat(4), fc.boolean(), (seed, place, value, isRead) => {
      const steps = correctHistory(seed, 8, 3, 0.4);
      expect(findUnexplained(0, steps)).toBeUndefined();
      fc.pre(steps[place]!.end !== Infinity);
      steps[place]!.access = isRead
        ? { kind: 'read', value }
        : { kind: 'failedSwap', expected: value };
      const read = steps.map(({ access }) => (access.kind === 'read' ? access.value : 0));
      fc.pre(
        steps.every(({ access }) => !('expected' in access) || read.includes(access.expected)),
      );
      const isLinearizable = hasOrder(0, steps);
      verdicts[`${isLinearizable}`]++;
      expect(findUnexplained(0, steps) === undefined).toBe(isLinearizable);
    }),
    { numRuns: 2000 },
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(200);
});

test('it finds one stale read at the end of a long history with many unknown outcomes', () => {
  const steps = correctHistory(1, 20_000, 6, 0.05);
  expect(steps.filter(({ end }) => end === Infinity).length).toBeGreaterThan(500);
  const { access } = steps.findLast(
    (step, index) => index < 19_900 && step.access.kind === 'read',
  )!;
  const stale = { access, start: 50_000, end: 50_001 };
  expect(findUnexplained(0, [...steps, stale])).toBe(stale);
});

test('one write of unknown outcome cannot explain two failed swaps with a write between', () => {
  const steps: Step[] = [
    { access: { kind: 'write', value: 1 }, start: 0, end: Infinity },
    { access: { kind: 'failedSwap', expected: 0 }, start: 1, end: 2 },
    { access: { kind: 'write', value: 2 }, start: 3, end: 4 },
    { access: { kind: 'failedSwap', expected: 2 }, start: 5, end: 6 },
  ];
  expect(findUnexplained(0, steps.slice(0, 3))).toBeUndefined();
  expect(findUnexplained(0, steps)).toBe(steps[3]);
});
