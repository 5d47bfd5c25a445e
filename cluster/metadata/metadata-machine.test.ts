import { expect, test } from 'vitest';
import { EMPTY_POSITION } from '../../raft/index.js';
import { MemoryCommitStore } from '../../shard/index.js';
import { stateWithNodes } from '../testing/states.js';
import { numbersDefinition } from '../testing/tables.js';
import type { MetadataCommand } from './generated/commands.js';
import { MetadataCheckpoint, MetadataEntry } from './generated/log-entry.js';
import { decodeCheckpoint, MetadataMachine } from './metadata-machine.js';

const RESERVE: MetadataCommand = { kind: 'reserveSequence', name: 's', count: 10 };

function newMachine(store = new MemoryCommitStore()) {
  const start = { position: EMPTY_POSITION, state: stateWithNodes('a'), senders: new Map() };
  return new MetadataMachine(start, store, () => undefined);
}

function apply(machine: MetadataMachine, stamp: object, command = RESERVE, timeMs = 0) {
  const proposal = { sender: 'a', boot: 1, serial: 1, lowWaterMark: 1, ...stamp, command };
  const position = { ...machine.applied, index: machine.applied.index + 1 };
  return machine.apply(MetadataEntry.encode({ proposal, timeMs, absentNodes: [] }), position);
}

test('a repeat gets the first result, and a late copy has no effect', () => {
  const machine = newMachine();
  const stamps = [{ serial: 2 }, { serial: 1 }, { serial: 2 }, { serial: 3, lowWaterMark: 3 }];
  expect(stamps.map((stamp) => apply(machine, stamp).firstReserved)).toEqual([1, 11, 1, 21]);
  expect(apply(machine, { serial: 2 }).refusal).toBeDefined();
  expect(apply(machine, { boot: 2 }).firstReserved).toBe(31);
  expect(apply(machine, { boot: 1, serial: 9 }).refusal).toBeDefined();
  expect(machine.state.sequences.get('s')).toBe(40);
});

test('time never goes back', () => {
  const machine = newMachine();
  apply(machine, { serial: 1 }, RESERVE, 50);
  apply(machine, { serial: 2 }, RESERVE, 20);
  expect(machine.state.timeMs).toBe(50);
});

test('a snapshot of several chunks carries the state and the results, durably', async () => {
  const store = new MemoryCommitStore();
  const [sender, receiver] = [newMachine(), newMachine(store)];
  const definition = numbersDefinition({}, { owner: 'x'.repeat(3 * 2 ** 20) });
  const create = { kind: 'createTable', schema: 'doc', name: 't', definition } as const;
  apply(sender, {}, create);
  const [source, sink] = [await sender.createSnapshot(), receiver.receiveSnapshot()];
  for (let chunk; (chunk = await source.next());) await sink.write(chunk);
  await Promise.all([sink.install(), receiver.checkpoint()]);
  const saved = decodeCheckpoint((await store.readCommitPoints()).get(0)!);
  expect(saved.position).toEqual(sender.applied);
  expect(saved.state.placements).toEqual(sender.state.placements);
  expect(saved.state.table('doc', 't')!.definition.owner).toHaveLength(3 * 2 ** 20);
  expect(apply(receiver, {}, create).refusal).toBeUndefined();
  expect(apply(receiver, { serial: 2 }, create).refusal?.errorKind).toBe('relationExists');
});

test('a newer format is refused', () => {
  const newer = { ...MetadataCheckpoint.decode(new Uint8Array()), formatVersion: 2 };
  expect(() => decodeCheckpoint(MetadataCheckpoint.encode(newer))).toThrow('format version 2');
});
