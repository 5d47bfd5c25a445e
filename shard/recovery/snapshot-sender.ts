import type { SnapshotSource } from '../../raft/index.js';
import { addChecksum } from '../commit/checksummed.js';
import type { Commit, StoredSegment } from '../commit/commit.js';
import { encodeEnded } from '../commit/ended-file.js';
import type { FileHold } from '../commit/shard-folder.js';
import type { Storage } from '../copy/storage.js';
import { rewrite, rewrittenSegment } from '../merge/rewrite.js';
import { damagedFile, readFile } from '../read/corruption.js';
import { type Holdings, Manifest, type ShippedSegment } from './generated/snapshot.js';

// A snapshot is a series of chunks, each with a checksum of its own:
//
//   snapshot   Manifest | segment...
//   segment    the pieces of its file, unless it is reused | its ended rows, if it has any
export const SNAPSHOT_VERSION = 1;
const PIECE_BYTES = 512 * 1024;

/**
 * A snapshot of the last commit. If the receiver's operations reach into the retained history it
 * has only the later ones, and otherwise everything.
 */
export async function createSnapshot(
  storage: Storage,
  holdings: Holdings,
): Promise<SnapshotSource> {
  storage.checkUsable();
  const { commit } = storage.contents;
  const { header, position } = commit;
  const wanted = holdings.nextSeqNo ?? -1;
  const isRetained = wanted >= header.history.fromSeqNo && wanted <= header.nextSeqNo;
  const scratch = storage.folder.hold();
  const releaseCommit = commit.files.share();
  let unfinished: Promise<unknown> = Promise.resolve();
  const close = (): void => {
    // A chunk that is still being read needs its file.
    void Promise.allSettled([unfinished]).then(() => {
      scratch.release();
      releaseCommit();
    });
  };
  try {
    const segments = isRetained ? await since(wanted, storage, commit, scratch) : commit.segments;
    const manifest = {
      formatVersion: SNAPSHOT_VERSION,
      header,
      historyFromSeqNo: isRetained ? wanted : undefined,
      segments: segments.map((segment) => describe(storage, segment, holdings)),
    };
    const chunks = chunksOf(storage, manifest, segments);
    const next = async (): Promise<Uint8Array | undefined> => {
      const { value } = await chunks.next();
      if (!value) return undefined;
      await storage.node.recoveryThrottle.take(value.length, storage.closing);
      return addChecksum(value);
    };
    return { position, next: () => (unfinished = storage.run(next)), close };
  } catch (error) {
    close();
    throw error;
  }
}

/** Segments with just the operations from `seqNo` on. At most one has to be cut for that. */
async function since(
  seqNo: number,
  storage: Storage,
  commit: Commit,
  scratch: FileHold,
): Promise<StoredSegment[]> {
  const [first, ...rest] = commit.segments.filter((segment) => segment.endSeqNo > seqNo);
  if (!first) return [];
  if (first.firstSeqNo >= seqNo) return [first, ...rest];
  const cut = { retainFromSeqNo: seqNo, dropBelowSeqNo: seqNo, historyPaths: [] };
  const written = await rewrite(storage, scratch, [first], cut);
  return [rewrittenSegment(storage, [first], written, cut), ...rest];
}

function describe(storage: Storage, segment: StoredSegment, holdings: Holdings): ShippedSegment {
  const { generation, firstSeqNo, endSeqNo, sizeBytes, durableEnded } = segment;
  const { member, folder } = storage;
  // The generation of a cut is in no commit point, so a restart may give it to another file.
  const origin = [member, folder.name, generation, firstSeqNo, endSeqNo, sizeBytes].join(' ');
  const record = { ...segment, endedCount: durableEnded.count };
  return { record, origin, reused: holdings.spares.includes(origin) };
}

async function* chunksOf(
  storage: Storage,
  manifest: Manifest,
  segments: readonly StoredSegment[],
): AsyncGenerator<Uint8Array, undefined> {
  yield Manifest.encode(manifest);
  for (const [at, segment] of segments.entries()) {
    if (!manifest.segments[at]!.reused) {
      // Damage must fail this copy, and not spread to the next.
      await storage.runTask({ kind: 'verify', path: segment.path });
      for (let offset = 0; offset < segment.sizeBytes; offset += PIECE_BYTES) {
        yield readPiece(storage, segment, offset);
      }
    }
    if (segment.durableEnded.count > 0) yield encodeEnded(segment.durableEnded, segment.rowCount);
  }
}

function readPiece(
  storage: Storage,
  { path, sizeBytes }: StoredSegment,
  offset: number,
): Uint8Array {
  const length = Math.min(PIECE_BYTES, sizeBytes - offset);
  const piece = readFile(storage.node.disk, path, (file) => file.read(offset, length));
  if (piece.length < length) throw damagedFile(path, `it is shorter than ${sizeBytes} bytes`);
  return piece;
}
