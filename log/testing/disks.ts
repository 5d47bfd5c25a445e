import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Disk } from '../disk/disk.js';

/** A real directory that lasts as long as the test. */
export function temporaryDirectory(): string {
  const directory = mkdtempSync(join(tmpdir(), 'flotilla-log-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export function readFile(disk: Disk, path: string): Buffer {
  const file = disk.openForReading(path);
  const bytes = file.read(0, file.size());
  file.close();
  return Buffer.from(bytes.buffer);
}

/** Lets everything run that a `MemoryDisk` without delays can do. */
export function idle(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
