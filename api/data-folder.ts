import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileDisk } from '../log/index.js';
import { CommitStoreLockedError, SqliteCommitStore } from '../shard/index.js';
import { StartUpError } from './start-up-error.js';

const STORE_FILE = 'node.sqlite';

/** Creates the folder if need be. It is this process's alone until the store is closed. */
export async function openDataFolder(folder: string): Promise<SqliteCommitStore> {
  const advice = 'choose another folder with -Cpath.data=FOLDER';
  try {
    await fileDisk.makeDirectory(folder);
    return await SqliteCommitStore.open(join(folder, STORE_FILE));
  } catch (error) {
    throw explain(error, folder, `stop that node, or ${advice}`, `repair it, or ${advice}`);
  }
}

/** As `openDataFolder`, but only for one that a node has used. */
export async function openUsedDataFolder(folder: string): Promise<SqliteCommitStore> {
  const path = join(folder, STORE_FILE);
  if (!existsSync(path)) {
    throw new StartUpError(`${resolve(folder)} is not a data folder: name the node's path.data`);
  }
  try {
    return await SqliteCommitStore.open(path, { create: false });
  } catch (error) {
    throw explain(error, folder, 'stop that node first', 'its other files cannot be found');
  }
}

function explain(cause: unknown, folder: string, ifInUse: string, otherwise: string): Error {
  const problem =
    cause instanceof CommitStoreLockedError
      ? `is in use by another node: ${ifInUse}`
      : `cannot be opened (${(cause as Error).message}): ${otherwise}`;
  return new StartUpError(`The data folder ${resolve(folder)} ${problem}`, { cause });
}
