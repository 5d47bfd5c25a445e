import type { Disk } from '../../log/index.js';
import type { GroupId, Random } from '../../raft/index.js';
import type { SegmentRecord } from './generated/commit-point.js';

/** Readers may keep an earlier copy's folder, and workers may have cached what was in it. */
export function newFolderName(shard: GroupId, random: Random): string {
  return `${shard}-${Math.floor(random() * 2 ** 48).toString(36)}`;
}

export const isFolderName = (name: string): boolean => /^\d+-[0-9a-z]+$/.test(name);
export const segmentFile = (generation: number): string => `${generation}.segment`;
export const endedFile = (generation: number): string => `${generation}.ended`;

export function filesOf(segments: readonly SegmentRecord[]): string[] {
  return segments.flatMap(({ generation, endedGeneration }) => [
    segmentFile(generation),
    ...(endedGeneration > 0 ? [endedFile(endedGeneration)] : []),
  ]);
}

/** Keeps some files of a folder, until its maker and everyone who shares it have released it. */
export interface FileHold {
  /** Holds a file too, which need not exist yet, and gives its path. */
  add(name: string): string;
  /** Gives the function that releases this share, and does nothing when called again. */
  share(): () => void;
  release(): void;
}

/** One copy's folder, in which a file is removed as soon as nothing holds it. */
export class ShardFolder {
  readonly name: string;
  readonly path: string;
  readonly #disk: Disk;
  readonly #discard: (path: string) => void;
  readonly #holders = new Map<string, number>();
  #nextGeneration: number;
  #made: Promise<void> | undefined;
  #isRetired = false;

  constructor(
    disk: Disk,
    directory: string,
    { folder, nextGeneration }: { folder: string; nextGeneration: number },
    discard: (path: string) => void,
  ) {
    this.name = folder;
    this.path = `${directory}/${folder}`;
    this.#disk = disk;
    this.#discard = discard;
    this.#nextGeneration = nextGeneration;
  }

  get nextGeneration(): number {
    return this.#nextGeneration;
  }

  /** No path is used twice while the process lives, so caches can be keyed by path. */
  newGeneration(): number {
    return this.#nextGeneration++;
  }

  pathOf(name: string): string {
    return `${this.path}/${name}`;
  }

  /** An empty shard has no folder. Call this before writing a file. */
  make(): Promise<void> {
    return (this.#made ??= this.#disk.makeDirectory(this.path).catch((error: unknown) => {
      this.#made = undefined;
      throw error;
    }));
  }

  hold(names: readonly string[] = []): FileHold {
    const held: string[] = [];
    let shares = 0;
    const add = (name: string): string => {
      held.push(name);
      this.#holders.set(name, (this.#holders.get(name) ?? 0) + 1);
      return this.pathOf(name);
    };
    const share = (): (() => void) => {
      let isReleased = false;
      shares++;
      return () => {
        if (isReleased) return;
        isReleased = true;
        if (--shares === 0) for (const name of held) this.#release(name);
      };
    };
    for (const name of names) add(name);
    return { add, share, release: share() };
  }

  /** Runs work that writes files. Those that nothing else holds by its end are removed. */
  async withScratch<Result>(work: (scratch: FileHold) => Promise<Result>): Promise<Result> {
    const scratch = this.hold();
    try {
      return await work(scratch);
    } finally {
      scratch.release();
    }
  }

  /** Removes the folder itself, once its last reader is done. */
  retire(): void {
    this.#isRetired = true;
    if (this.#holders.size === 0) this.#discard(this.path);
  }

  #release(name: string): void {
    const holders = this.#holders.get(name)! - 1;
    if (holders > 0) {
      this.#holders.set(name, holders);
      return;
    }
    this.#holders.delete(name);
    this.#discard(this.pathOf(name));
    if (this.#isRetired) this.retire();
  }
}
