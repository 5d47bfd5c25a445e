import type { Disk } from '../../log/index.js';
import type { CommitPoint } from './generated/commit-point.js';
import { filesOf, isFolderName } from './shard-folder.js';

/** Removes what no commit point names: the leftovers of interrupted flushes, merges and removals. */
export async function removeGarbage(
  disk: Disk,
  directory: string,
  points: readonly CommitPoint[],
): Promise<void> {
  const wanted = new Map(
    points.map(({ folder, segments }) => [folder, new Set(filesOf(segments))]),
  );
  const clean = async (folder: string): Promise<void> => {
    const path = `${directory}/${folder}`;
    const files = wanted.get(folder);
    if (!files) return disk.remove(path);
    const garbage = (await disk.list(path)).filter((name) => !files.has(name));
    await Promise.all(garbage.map((name) => disk.remove(`${path}/${name}`)));
  };
  await Promise.all((await disk.list(directory)).filter(isFolderName).map(clean));
}
