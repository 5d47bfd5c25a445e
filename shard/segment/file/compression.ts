import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { compressSync, uncompressSync } from 'lz4-napi';
import type { Compression } from './generated/footer.js';

interface Compressor {
  /** Small pages make a point read cheap, and large ones compress better. */
  readonly pageBytes: number;
  /** A page that keeps more than this share of its size is not worth decompressing. */
  readonly worthwhileShare: number;
  compress(bytes: Uint8Array): Uint8Array;
  decompress(bytes: Uint8Array): Uint8Array;
}

export const COMPRESSORS: Record<Compression, Compressor> = {
  lz4: {
    pageBytes: 2 ** 13,
    worthwhileShare: 0.88,
    compress: (bytes) => compressSync(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)),
    decompress: (bytes) => uncompressSync(bytes),
  },
  deflate: {
    pageBytes: 2 ** 16,
    worthwhileShare: 0.98,
    compress: (bytes) => deflateRawSync(bytes),
    decompress: (bytes) => inflateRawSync(bytes, { chunkSize: 2 ** 16 }),
  },
};
