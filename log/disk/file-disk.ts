import * as fs from 'node:fs';
import { mkdir, open, readdir, rename, rm } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { promisify } from 'node:util';
import { diskError } from './disk-error.js';
import type { Disk, ReadableFile, WritableFile } from './disk.js';

// Plain descriptors cost less per call than the FileHandles of node:fs/promises.
const openDescriptor = promisify(fs.open);
const writev = promisify(fs.writev);
const ftruncate = promisify(fs.ftruncate);
const fdatasync = promisify(fs.fdatasync);
const close = promisify(fs.close);

/** Copying this little to the page cache takes less time than a trip to the thread pool. */
const INLINE_WRITE_BYTES = 16 * 1024;

/** Opening a named pipe would otherwise hold the thread until someone writes to it. */
const READ_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

/** The real file system. */
export const fileDisk: Disk = {
  create: async (path) => new FileWriter(await openDescriptor(path, 'wx')),
  open: async (path) => new FileWriter(await openDescriptor(path, 'r+')),
  openForReading: (path) => new FileReader(fs.openSync(path, READ_FLAGS)),
  list: async (directory) => (await readdir(directory)).sort(),
  makeDirectory,
  rename,
  remove: (path) => rm(path, { recursive: true, force: true }),
  syncDirectory,
};

async function makeDirectory(directory: string): Promise<void> {
  const path = resolve(directory);
  // A directory that exists may be left by a process that died before it synced the parent.
  const topmost = (await mkdir(path, { recursive: true })) ?? path;
  for (let made = path; ; made = dirname(made)) {
    await syncDirectory(dirname(made));
    if (made.length <= topmost.length) return;
  }
}

async function syncDirectory(directory: string): Promise<void> {
  const handle = await open(directory, 'r');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** The system reuses a closed descriptor's number, so a stale one would reach another file. */
class Descriptor {
  #number: number | undefined;

  constructor(number: number) {
    this.#number = number;
  }

  protected get descriptor(): number {
    if (this.#number !== undefined) return this.#number;
    throw diskError('EBADF', 'the file is closed');
  }

  protected release(): number | undefined {
    const number = this.#number;
    this.#number = undefined;
    return number;
  }
}

class FileWriter extends Descriptor implements WritableFile {
  async write(position: number, parts: readonly Uint8Array[]): Promise<void> {
    const inline = parts.reduce((sum, part) => sum + part.length, 0) <= INLINE_WRITE_BYTES;
    // A write that runs out of space comes back short, and only the next one says why.
    for (let rest = skipBytes(parts, 0); rest.length > 0;) {
      const bytesWritten = inline
        ? fs.writevSync(this.descriptor, rest, position)
        : (await writev(this.descriptor, rest, position)).bytesWritten;
      position += bytesWritten;
      rest = skipBytes(rest, bytesWritten);
    }
  }

  async truncate(size: number): Promise<void> {
    await ftruncate(this.descriptor, size);
  }

  async sync(): Promise<void> {
    await fdatasync(this.descriptor);
  }

  async close(): Promise<void> {
    const descriptor = this.release();
    if (descriptor !== undefined) await close(descriptor);
  }
}

function skipBytes(parts: readonly Uint8Array[], count: number): Uint8Array[] {
  const rest: Uint8Array[] = [];
  for (const part of parts) {
    if (count < part.length) rest.push(count > 0 ? part.subarray(count) : part);
    count = Math.max(0, count - part.length);
  }
  return rest;
}

class FileReader extends Descriptor implements ReadableFile {
  size(): number {
    return fs.fstatSync(this.descriptor).size;
  }

  read(position: number, length: number): Uint8Array {
    // Outside Node.js's pool, so aligned, and not zeroed, since it is about to be overwritten.
    const bytes = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer, 0, length);
    for (let filled = 0; filled < length;) {
      const count = fs.readSync(this.descriptor, bytes, filled, length - filled, position + filled);
      if (count === 0) return bytes.slice(0, filled);
      filled += count;
    }
    return bytes;
  }

  close(): void {
    const descriptor = this.release();
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
