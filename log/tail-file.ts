import { isOutOfSpace } from './disk/disk-error.js';
import type { WritableFile } from './disk/disk.js';
import { encodeFileHeader, FILE_HEADER_BYTES } from './format/file-header.js';
import { encodeMark, type FrameBuilder, MARK_BYTES } from './format/frame.js';
import { type Location, placeStamp } from './format/location.js';
import type { LogFiles } from './log-files.js';

/** Runs a step that may fail for lack of space, and that can be repeated. An fsync never can. */
export type WithRoom = <T>(step: () => Promise<T>) => Promise<T>;

/**
 * An fsync is quicker when the file did not grow, so a small frame that makes it grow adds zeros
 * for those that follow. Large frames gain too little to be worth writing their space twice.
 */
const ZEROS = new Uint8Array(256 * 1024);
const SMALL_FRAME_BYTES = 16 * 1024;
const FILE_TO_GROWTH_RATIO = 16;

/** The file that frames are being added to. */
export class TailFile {
  readonly #handle: WritableFile;
  readonly #salt: number;
  #end: Location;
  #size: number;
  #marking: Promise<void> = Promise.resolve();

  constructor(handle: WritableFile, salt: number, end: Location) {
    this.#handle = handle;
    this.#salt = salt;
    this.#end = end;
    this.#size = end.offset;
  }

  /** A file gets its name only once its header is durable, so a bad header is always damage. */
  static async create(files: LogFiles, file: number, withRoom: WithRoom): Promise<TailFile> {
    const { disk, directory, salt } = files;
    const draft = `${directory}/next.tmp`;
    await disk.remove(draft);
    const handle = await withRoom(() => disk.create(draft));
    try {
      await withRoom(() => handle.write(0, [encodeFileHeader(file, salt)]));
      await handle.sync();
      await withRoom(() => disk.rename(draft, files.path(file)));
      await disk.syncDirectory(directory);
    } catch (error) {
      await handle.close();
      throw error;
    }
    return new TailFile(handle, salt, { file, offset: FILE_HEADER_BYTES });
  }

  /** Where the synced frames end. */
  get end(): Location {
    return this.#end;
  }

  async commit(frame: FrameBuilder, fileBytes: number, withRoom: WithRoom): Promise<void> {
    const growth = frame.length < SMALL_FRAME_BYTES ? fileBytes / FILE_TO_GROWTH_RATIO : 0;
    await withRoom(() => this.#write(frame, ZEROS.subarray(0, growth)));
    await this.#handle.sync();
    this.#end = frame.end;
  }

  /**
   * Writes the next frame's mark early, without syncing it, as proof that the last frame is whole.
   * That frame need not wait, since it puts the same bytes in the same place.
   */
  mark(): Promise<void> {
    const { offset } = this.#end;
    const mark = encodeMark(placeStamp(this.#salt, this.#end));
    this.#marking = this.#marking.then(() => this.#handle.write(offset, [mark])).catch(ignoreFull);
    return this.#marking;
  }

  async markDurably(): Promise<void> {
    await this.mark();
    await this.#handle.sync();
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.#marking]);
    await this.#handle.close();
  }

  async #write(frame: FrameBuilder, zeros: Uint8Array): Promise<void> {
    const { start, end } = frame;
    const grows = end.offset + MARK_BYTES > this.#size && zeros.length > 0;
    try {
      await this.#handle.write(start.offset, grows ? [...frame.encode(), zeros] : frame.encode());
      this.#size = Math.max(this.#size, end.offset + (grows ? zeros.length : 0));
    } catch (error) {
      if (!grows || !isOutOfSpace(error)) throw error;
      await this.#write(frame, zeros.subarray(0, 0));
    }
  }
}

/** The log is correct without an early mark, which only sharpens the detection of damage. */
function ignoreFull(error: unknown): void {
  if (!isOutOfSpace(error)) throw error;
}
