import type { Disk } from '../../log/index.js';
import type { GroupId, MemberId } from '../../raft/index.js';
import { encodeCommitPoint } from './commit-point.js';
import type { CommitStore } from './commit-store.js';
import type { Commit, CommitDraft, StoredSegment } from './commit.js';
import { encodeEnded } from './ended-file.js';
import { endedFile, type FileHold, filesOf, type ShardFolder } from './shard-folder.js';

interface CommitterOptions {
  readonly id: GroupId;
  readonly member: MemberId;
  readonly folder: ShardFolder;
  readonly disk: Disk;
  readonly commitStore: CommitStore;
}

/** Makes a copy's commits durable, one at a time. */
export class Committer {
  readonly #options: CommitterOptions;
  /** The files of commits whose saving failed. A restart might still find one of those. */
  readonly #inDoubt: FileHold[] = [];

  constructor(options: CommitterOptions) {
    this.#options = options;
  }

  /** The segments' files must be synced. The caller must release the commit's files one day. */
  save(draft: CommitDraft, previous: Commit): Promise<Commit> {
    const { id, member, folder, disk, commitStore } = this.#options;
    return folder.withScratch(async (scratch) => {
      const segments = await allOnceSettled(
        draft.segments.map((segment) => this.#saveEnded(segment, scratch)),
      );
      const names = filesOf(segments);
      const known = new Set(filesOf(previous.segments));
      if (names.some((name) => !known.has(name))) await disk.syncDirectory(folder.path);
      const files = folder.hold(names);
      const { name, nextGeneration } = folder;
      this.#inDoubt.push(files);
      await commitStore.saveCommitPoint(
        id,
        encodeCommitPoint({ ...draft, segments, member, folder: name, nextGeneration }),
      );
      this.#inDoubt.pop();
      this.releaseFailedCommits();
      return { position: draft.position, header: draft.header, segments, files };
    });
  }

  /** For when the stored commit point is known again. */
  releaseFailedCommits(): void {
    for (const files of this.#inDoubt.splice(0)) files.release();
  }

  async #saveEnded(segment: StoredSegment, scratch: FileHold): Promise<StoredSegment> {
    const { durableEnded, rowCount } = segment;
    if (durableEnded.count === segment.endedCount) return segment;
    const { folder, disk } = this.#options;
    const endedGeneration = folder.newGeneration();
    const file = await disk.create(scratch.add(endedFile(endedGeneration)));
    const bytes = encodeEnded(durableEnded, rowCount);
    try {
      await file.write(0, [bytes]);
      await file.sync();
    } finally {
      await file.close();
    }
    const endedSizeBytes = bytes.length;
    return { ...segment, endedCount: durableEnded.count, endedGeneration, endedSizeBytes };
  }
}

/** Unlike `Promise.all`, leaves no write running behind a failure. */
async function allOnceSettled<Result>(promises: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
