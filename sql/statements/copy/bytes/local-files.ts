// The source of bytes for paths on a node's own disk. Its reads block, so it runs on workers.
import { join, parse, sep } from 'node:path';
import { crc32 } from 'node:zlib';
import type { Disk, ReadableFile } from '../../../../log/index.js';
import { SqlError } from '../../../../values/index.js';
import type { FileEntry, FileList } from './generated/file-list.js';
import { codeOf, reasonOf } from './locations.js';

export const BLOCK_BYTES = 2 ** 20;
const CHECKED_BYTES = 4096;

/** Ends the name of a file that COPY TO is still writing. */
export const UNFINISHED_SUFFIX = '.unfinished-copy';

/** The files that match, in the order of their names. `*` stands for any part of one name. */
export async function listFiles(disk: Disk, pattern: string): Promise<FileList> {
  const isGlob = pattern.includes('*');
  const files: FileEntry[] = [];
  let problem = 'No file matches';
  for (const path of await expand(disk, pattern, files)) {
    try {
      files.push(describe(disk, path));
    } catch (error) {
      const reason = reasonOf(error);
      if (!isAbsence(error)) files.push({ path, size: 0, checksum: 0, problem: reason });
      else if (!isGlob)
        problem = codeOf(error) === 'EISDIR' ? `${reason}. Add /* to read its files` : reason;
    }
  }
  return files.length > 0 ? { files } : { files, problem };
}

function isAbsence(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR', 'EISDIR'].includes(codeOf(error) ?? '');
}

/** A directory that cannot be listed may hold matches, so it goes into `unreadable`. */
async function expand(disk: Disk, pattern: string, unreadable: FileEntry[]): Promise<string[]> {
  const { root } = parse(pattern);
  let paths = [root];
  for (const part of pattern.slice(root.length).split(sep)) {
    const found: string[] = [];
    for (const path of paths) {
      try {
        const names = part.includes('*')
          ? (await disk.list(path)).filter((name) => matches(name, part))
          : [part];
        for (const name of names) found.push(join(path, name));
      } catch (error) {
        if (!isAbsence(error))
          unreadable.push({ path, size: 0, checksum: 0, problem: reasonOf(error) });
      }
    }
    paths = found;
  }
  return paths;
}

function matches(name: string, pattern: string): boolean {
  const pieces = pattern.split('*');
  const [first, last] = [pieces.shift()!, pieces.pop()!];
  if (name.endsWith(UNFINISHED_SUFFIX) || !name.startsWith(first) || !name.endsWith(last))
    return false;
  let position = first.length;
  for (const piece of pieces) {
    const found = name.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return position <= name.length - last.length;
}

function describe(disk: Disk, path: string): FileEntry {
  const file = disk.openForReading(path);
  try {
    const size = file.size();
    const start = file.read(0, CHECKED_BYTES);
    const end = file.read(Math.max(0, size - CHECKED_BYTES), CHECKED_BYTES);
    const entry = { path, size, checksum: crc32(end, crc32(start)) };
    return size === 0 && start.length > 0 ? { ...entry, problem: 'Not a regular file' } : entry;
  } finally {
    file.close();
  }
}

/** What the file held when the reading began. */
export function* blocksOf(file: ReadableFile): Iterable<Uint8Array> {
  const size = file.size();
  for (let position = 0; position < size; position += BLOCK_BYTES) {
    const length = Math.min(BLOCK_BYTES, size - position);
    const block = file.read(position, length);
    if (block.length < length)
      throw new SqlError('fileUnreadable', 'The file became shorter while it was read');
    yield block;
  }
}
