import { expect, test } from 'vitest';
import type { Machine } from '../machine.js';
import { World } from '../world.js';
import { Nemesis } from './nemesis.js';

const WRITES = {
  'failed fsync': async ({ node }: Machine) => (await node.disk.create('/probe')).sync(),
  'failed commit': ({ node }: Machine) => node.commitStore.saveIdentity(new Uint8Array(1)),
};

async function failedWrites(fault: keyof typeof WRITES, { heals }: { heals: boolean }) {
  const world = new World(1, { scenario: { faults: { [fault]: 1 } } });
  const nemesis = new Nemesis(world);
  nemesis.strike();
  if (heals) nemesis.healAll();
  let isOver = false;
  const writes = Promise.allSettled(world.machines.map(WRITES[fault]));
  void writes.then(() => (isOver = true));
  await world.clock.runUntil(() => isOver, 60_000);
  return (await writes).filter(({ status }) => status === 'rejected').length;
}

test.each(['failed fsync', 'failed commit'] as const)(
  'a %s that no write has met does not outlast the healing',
  async (fault) => {
    expect(await failedWrites(fault, { heals: false })).toBe(1);
    expect(await failedWrites(fault, { heals: true })).toBe(0);
  },
);
