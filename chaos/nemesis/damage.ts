import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Random } from '../../raft/index.js';
import { below } from '../workloads/workload.js';
import { eventually } from './eventually.js';
import type { LocalNode } from './local-node.js';

export interface Damage {
  readonly path: string;
  readonly offset: number;
}

/** What follows the log's last mark may be an unfinished write, which recovery would just cut. */
const LOG_MARK = 'SYNC';

/** Flips a byte that a stopped node had synced to its log. */
export function damageLog(node: LocalNode, random: Random): Damage {
  const path = filesIn(join(node.dataFolder, 'log'), '.log').at(0)!;
  return flipByte(path, (bytes) => below(random, bytes.lastIndexOf(LOG_MARK)));
}

export function flipByte(path: string, chooseOffset: (bytes: Buffer) => number): Damage {
  const bytes = readFileSync(path);
  const offset = chooseOffset(bytes);
  bytes[offset]! ^= 0xff;
  writeFileSync(path, bytes);
  return { path, offset };
}

/** Oldest first. Their names are numbers. */
export function filesIn(folder: string, extension: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(extension))
    .sort((first, second) => parseInt(first) - parseInt(second))
    .map((name) => join(folder, name));
}

/** Launches a node whose log is damaged. It must stop, and name the file and the place. */
export async function requireRefusalToStart(node: LocalNode, damage: Damage): Promise<void> {
  const earlierLength = node.log.length;
  node.launch();
  await eventually(`${node.name} stops, since its log is damaged`, () => !node.isRunning);
  const { status } = await node.exited;
  const said = node.log.slice(earlierLength);
  const [, path, offset] = /(\S+) is damaged at offset (\d+)/.exec(said) ?? [];
  // It names where the frame or record begins.
  if (status === 1 && path === damage.path && Number(offset) <= damage.offset) return;
  const where = `${damage.path} at ${damage.offset}`;
  throw new Error(`With damage in ${where}, ${node.name} ended with ${status} and said: ${said}`);
}
