import type { IncomingMessage } from 'node:http';
import type { Readable, Transform } from 'node:stream';
import { createGunzip, createInflate } from 'node:zlib';
import { SqlError } from '../../values/index.js';
import { joinChunks } from '../flow/join-chunks.js';
import { type Claim, MAX_REQUEST_BYTES, STALL_TIMEOUT_MS } from '../flow/request-budget.js';

const INFLATED_CHUNK_BYTES = 256 * 1024;

/**
 * The whole body, inflated, with its memory charged to the claim. After a refusal the rest of the
 * body is read and dropped, since most clients look at a reply only once they have sent it all.
 */
export async function readBody(request: IncomingMessage, claim: Claim): Promise<Buffer> {
  const declaredBytes = Number(request.headers['content-length'] ?? 0);
  if (declaredBytes > MAX_REQUEST_BYTES) throw tooLarge();
  await claim.grow(declaredBytes);
  const inflater = inflaterFor(request.headers['content-encoding']);
  try {
    const source = inflater ? request.pipe(inflater) : request;
    const { chunks, length } = await collect(request, source, claim, declaredBytes);
    return await joinChunks(chunks, length);
  } finally {
    if (inflater) request.unpipe(inflater.destroy());
    request.resume();
  }
}

function inflaterFor(encoding = 'identity'): Transform | undefined {
  switch (encoding.toLowerCase()) {
    case 'identity':
      return undefined;
    case 'gzip':
    case 'x-gzip':
      return createGunzip({ chunkSize: INFLATED_CHUNK_BYTES });
    case 'deflate':
      return createInflate({ chunkSize: INFLATED_CHUNK_BYTES });
    default:
      throw new SqlError(
        'invalidRequest',
        `Content-Encoding "${encoding}" is not supported; use gzip, deflate or none`,
      );
  }
}

function collect(
  request: IncomingMessage,
  source: Readable,
  claim: Claim,
  prepaidBytes: number,
): Promise<{ chunks: Buffer[]; length: number }> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    let growing: Promise<void> | undefined;

    const stall = setTimeout(() => {
      if (source.isPaused()) stall.refresh();
      else fail(new SqlError('invalidRequest', 'The client stopped sending the request body'));
    }, STALL_TIMEOUT_MS);
    const fail = (error: SqlError): void => {
      clearTimeout(stall);
      source.off('data', receive);
      chunks.length = 0;
      reject(error);
    };
    const receive = (chunk: Buffer): void => {
      stall.refresh();
      chunks.push(chunk);
      length += chunk.length;
      if (length > MAX_REQUEST_BYTES) return fail(tooLarge());
      if (length <= prepaidBytes) return;
      growing = claim.grow(Math.min(chunk.length, length - prepaidBytes));
      if (growing) source.pause();
      growing?.then(() => source.resume(), fail);
    };
    const interrupted = (): void => fail(new SqlError('cancelled', 'The client disconnected'));

    if (request.destroyed) return interrupted();
    request.on('error', interrupted);
    source.on('error', ({ message }) => {
      fail(new SqlError('invalidRequest', `The request body cannot be inflated: ${message}`));
    });
    source.on('data', receive).on('end', () => {
      clearTimeout(stall);
      const body = { chunks, length };
      resolve(growing?.then(() => body) ?? body);
    });
  });
}

function tooLarge(): SqlError {
  return new SqlError(
    'requestTooLarge',
    `The request body is larger than ${MAX_REQUEST_BYTES / 2 ** 20} MB; send the rows in ` +
      'several requests, or use COPY FROM',
  );
}
