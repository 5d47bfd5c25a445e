import { diskError } from './disk-error.js';
import type { Disk, ReadableFile, WritableFile } from './disk.js';
import type { MemoryFile } from './memory-file.js';
import { MemoryTree } from './memory-tree.js';

/** An asynchronous operation of a `MemoryDisk`. */
export interface DiskOperation {
  readonly kind: Exclude<keyof Disk, 'openForReading'> | keyof WritableFile;
  readonly path: string;
}

export interface MemoryDiskOptions {
  /** Decides what a crash leaves. Without it, everything unsynced is lost. */
  readonly random?: () => number;
  /** An operation takes effect, and settles, once this resolves. */
  readonly delay?: (operation: DiskOperation) => Promise<void>;
}

/**
 * A file system in memory that misbehaves in all the ways that `Disk` allows.
 *
 * One object is one process's view of the disk. `crash` and `kill` end that view and return the
 * next process's: the old one's operations, pending or new, never settle and have no effect, and
 * its reads throw.
 */
export class MemoryDisk implements Disk {
  /** Files cannot grow, or be created, once their sizes add up to this. It outlives a crash. */
  capacityBytes = Infinity;
  readonly #options: MemoryDiskOptions;
  readonly #random: () => number;
  #tree = new MemoryTree();
  #alive = true;
  #operationCount = 0;
  #failsNextSync = false;
  #plannedStop: { readonly at: number; readonly stop: () => void } | undefined;

  constructor(options: MemoryDiskOptions = {}) {
    this.#options = options;
    this.#random = options.random ?? (() => 0);
  }

  get usedBytes(): number {
    return this.#tree.files().reduce((sum, file) => sum + file.size, 0);
  }

  /** How many asynchronous operations this process has carried out. */
  get operationCount(): number {
    return this.#operationCount;
  }

  /** Cuts the power: unsynced writes and directory operations are lost, kept or torn. */
  crash(): MemoryDisk {
    const next = this.kill();
    this.#tree.losePower(this.#random);
    return next;
  }

  /** Ends the process alone. The next one sees the unsynced changes, which are still unsynced. */
  kill(): MemoryDisk {
    this.#checkAlive();
    this.#alive = false;
    const next = new MemoryDisk(this.#options);
    next.#tree = this.#tree;
    next.capacityBytes = this.capacityBytes;
    return next;
  }

  /** Stops in place of the `count`-th operation from now (1 is the next), and gives the new view. */
  crashAt(count: number, how: 'crash' | 'kill' = 'crash'): Promise<MemoryDisk> {
    return new Promise((resolve) => {
      this.#plannedStop = { at: this.#operationCount + count, stop: () => resolve(this[how]()) };
    });
  }

  /** The next sync of a file fails with EIO, and its unsynced writes may never reach the disk. */
  failNextSync(): void {
    this.#failsNextSync = true;
  }

  /** Takes back a `failNextSync` that no sync has met yet. */
  cancelFailure(): void {
    this.#failsNextSync = false;
  }

  /** Damages a file in place, by inverting the bits of `mask`. */
  flipByte(path: string, position: number, mask = 0xff): void {
    this.#checkAlive();
    this.#tree.file(path).flipByte(position, mask);
  }

  create(path: string): Promise<WritableFile> {
    return this.#run('create', path, () => {
      if (this.#freeBytes() === 0) throw diskError('ENOSPC', path);
      return this.#writable(path, this.#tree.create(path));
    });
  }

  open(path: string): Promise<WritableFile> {
    return this.#run('open', path, () => this.#writable(path, this.#tree.file(path)));
  }

  openForReading(path: string): ReadableFile {
    this.#checkAlive();
    const handle = new Handle(path, this.#tree.file(path));
    const file = (): MemoryFile => {
      this.#checkAlive();
      return handle.file;
    };
    return {
      size: () => file().size,
      read: (position, length) => file().read(position, length),
      close: () => handle.close(),
    };
  }

  list(directory: string): Promise<string[]> {
    return this.#run('list', directory, () => this.#tree.list(directory));
  }

  makeDirectory(directory: string): Promise<void> {
    return this.#run('makeDirectory', directory, () => this.#tree.makeDirectory(directory));
  }

  rename(from: string, to: string): Promise<void> {
    return this.#run('rename', from, () => this.#tree.rename(from, to));
  }

  remove(path: string): Promise<void> {
    return this.#run('remove', path, () => this.#tree.remove(path));
  }

  syncDirectory(directory: string): Promise<void> {
    return this.#run('syncDirectory', directory, () => this.#tree.syncDirectory(directory));
  }

  #writable(path: string, file: MemoryFile): WritableFile {
    const handle = new Handle(path, file);
    return {
      write: (position, parts) =>
        this.#run('write', path, () => this.#write(handle, position, Buffer.concat(parts))),
      truncate: (size) =>
        this.#run('truncate', path, () => handle.file.change({ kind: 'truncate', size })),
      sync: () => {
        const { changeCount } = file;
        return this.#run('sync', path, () => this.#sync(handle, changeCount));
      },
      close: () => this.#run('close', path, () => handle.close()),
    };
  }

  #write({ file, path }: Handle, position: number, bytes: Uint8Array): void {
    const room = Math.max(0, file.size + this.#freeBytes() - position);
    const fitting = bytes.subarray(0, Math.min(room, bytes.length));
    if (fitting.length > 0) file.change({ kind: 'write', position, bytes: fitting });
    if (room < bytes.length) throw diskError('ENOSPC', path);
  }

  #sync({ file, path }: Handle, changeCount: number): void {
    if (!this.#failsNextSync) {
      file.sync(changeCount);
      return;
    }
    this.#failsNextSync = false;
    file.dropUnsynced(this.#random);
    throw diskError('EIO', path);
  }

  #freeBytes(): number {
    if (this.capacityBytes === Infinity) return Infinity;
    return Math.max(0, this.capacityBytes - this.usedBytes);
  }

  async #run<T>(kind: DiskOperation['kind'], path: string, effect: () => T): Promise<T> {
    if (this.#alive) await this.#options.delay?.({ kind, path });
    if (this.#alive && ++this.#operationCount === this.#plannedStop?.at) this.#plannedStop.stop();
    return this.#alive ? effect() : new Promise<never>(() => undefined);
  }

  #checkAlive(): void {
    if (!this.#alive) throw new Error('This MemoryDisk belongs to a process that has crashed');
  }
}

class Handle {
  #file: MemoryFile | undefined;

  constructor(
    readonly path: string,
    file: MemoryFile,
  ) {
    this.#file = file;
  }

  get file(): MemoryFile {
    if (!this.#file) throw diskError('EBADF', this.path);
    return this.#file;
  }

  close(): void {
    this.#file = undefined;
  }
}
