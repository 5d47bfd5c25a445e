import { nextTurn } from './next-turn.js';

const BYTES_PER_TURN = 4 * 2 ** 20;

/** As `Buffer.concat`, which would hold the thread for a tenth of a second on the largest input. */
export async function joinChunks(chunks: readonly Buffer[], length: number): Promise<Buffer> {
  if (chunks.length === 1) return chunks[0]!;
  const joined = Buffer.allocUnsafe(length);
  let position = 0;
  let turnStart = 0;
  for (const chunk of chunks) {
    position += chunk.copy(joined, position);
    if (position - turnStart < BYTES_PER_TURN) continue;
    turnStart = position;
    await nextTurn();
  }
  return joined;
}
