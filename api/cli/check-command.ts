import { join } from 'node:path';
import { type Disk, fileDisk, openLog } from '../../log/index.js';
import { checkShardFiles } from '../../shard/index.js';
import { silentLogger } from '../../values/index.js';
import { openUsedDataFolder } from '../data-folder.js';
import { dryRunDisk } from './dry-run-disk.js';

/** Verifies the files of a stopped node, and prints what it finds. Returns whether all is well. */
export async function check(folder: string): Promise<boolean> {
  const disk = dryRunDisk(fileDisk);
  const store = await openUsedDataFolder(folder);
  try {
    const report = await checkShardFiles(join(folder, 'shards'), disk, store);
    const problems = [
      ...(await logProblems(join(folder, 'log'), disk)),
      ...report.problems.map(({ path, message }) => `${path}: ${message}`),
    ];
    for (const problem of problems) console.log(problem);
    const verdict = problems.length === 0 ? 'No damage' : 'Damage found';
    const { shards, files, bytes } = report;
    console.log(
      `${verdict}. Checked the log and ${files} files (${bytes} bytes) of ${shards} shards.`,
    );
    return problems.length === 0;
  } finally {
    await store.close();
  }
}

/** Opening a log verifies all of it. The disk keeps that from also cutting off a torn tail. */
async function logProblems(directory: string, disk: Disk): Promise<string[]> {
  const problems: string[] = [];
  const note = (error: unknown): void => void problems.push((error as Error).message);
  await openLog({ disk, directory, logger: silentLogger, onFatal: note })
    .then((log) => log.close())
    .catch(note);
  return problems;
}
