/**
 * The file system, as a parameter. Nothing is durable until it is synced: a file's bytes by
 * `sync`, and its creation, renaming or removal by `syncDirectory`. Errors carry Node.js's `code`
 * (`ENOENT`, `EEXIST`, `ENOSPC`, `EIO`).
 */
export interface Disk {
  /** Creates a file that must not exist yet. */
  create(path: string): Promise<WritableFile>;
  /** Opens an existing file for writing. */
  open(path: string): Promise<WritableFile>;
  openForReading(path: string): ReadableFile;
  /** The names in a directory, sorted. */
  list(directory: string): Promise<string[]>;
  /** Creates a directory and its missing parents, durably. */
  makeDirectory(directory: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  /** Removes a file, or a directory with its contents. A missing path is no error. */
  remove(path: string): Promise<void>;
  syncDirectory(directory: string): Promise<void>;
}

export interface WritableFile {
  /** Writes all the parts, back to back. After an error any prefix of them may be there. */
  write(position: number, parts: readonly Uint8Array[]): Promise<void>;
  truncate(size: number): Promise<void>;
  /** After an error nothing is known about the unsynced bytes, even if a later sync succeeds. */
  sync(): Promise<void>;
  close(): Promise<void>;
}

/**
 * Reads block the calling thread. Applying an entry and scanning a block cannot wait for a
 * callback, and they mostly hit the page cache. An open file stays readable after its removal.
 */
export interface ReadableFile {
  size(): number;
  /** A new buffer, 8-byte aligned, that is shorter than `length` only at the end of the file. */
  read(position: number, length: number): Uint8Array;
  close(): void;
}
