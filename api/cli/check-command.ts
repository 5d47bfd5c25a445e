import { join } from 'node:path';
import { fileDisk } from '../../log/index.js';
import { checkShardFiles } from '../../shard/index.js';
import { openUsedDataFolder } from '../data-folder.js';

/** Verifies the files of a stopped node, and prints what it finds. Returns whether all is well. */
export async function check(folder: string): Promise<boolean> {
  const store = await openUsedDataFolder(folder);
  try {
    const report = await checkShardFiles(join(folder, 'shards'), fileDisk, store);
    const { shards, files, bytes, problems } = report;
    for (const { path, message } of problems) console.log(`${path}: ${message}`);
    console.log(
      `Checked ${shards} shards, ${files} files, ${bytes} bytes: ${problems.length} problems`,
    );
    return problems.length === 0;
  } finally {
    await store.close();
  }
}
