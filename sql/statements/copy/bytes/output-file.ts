import { dirname, join } from 'node:path';
import type { Disk } from '../../../../log/index.js';
import { SqlError } from '../../../../values/index.js';
import { UNFINISHED_SUFFIX } from './local-files.js';
import { reasonOf } from './locations.js';

/**
 * Writes a file under another name, and gives it its own once it is whole and synced. So a failed
 * export leaves nothing that looks like a result, and spares the file that it would have replaced.
 */
export async function writeWholeFile(
  disk: Disk,
  path: string,
  uniqueName: string,
  blocks: AsyncIterable<Uint8Array>,
): Promise<void> {
  const directory = dirname(path);
  const unfinished = join(directory, uniqueName + UNFINISHED_SUFFIX);
  try {
    const file = await disk.create(unfinished).catch(async () => {
      await disk.makeDirectory(directory);
      return disk.create(unfinished);
    });
    try {
      let position = 0;
      for await (const block of blocks) {
        await file.write(position, [block]);
        position += block.length;
      }
      await file.sync();
      await disk.rename(unfinished, path);
      await disk.syncDirectory(directory);
    } finally {
      await file.close();
      await disk.remove(unfinished);
    }
  } catch (error) {
    throw new SqlError('fileUnwritable', `Cannot write ${path} (${reasonOf(error)})`);
  }
}
