import type { ServerResponse } from 'node:http';
import { inspect } from 'node:util';
import type { SqlError } from '../../values/index.js';
import { drained } from '../flow/drained.js';
import { nextTurn } from '../flow/next-turn.js';

/** A reply this long is held back whole, so that it has a length, and an error its own status. */
const HELD_BYTES = 2 ** 20;
const CHUNK_CHARACTERS = 64 * 1024;

const HEADERS = {
  'content-type': 'application/json; charset=UTF-8',
  'x-content-type-options': 'nosniff',
};

/** An error as CrateDB's clients know it. */
export function errorJson({ name, message, code }: SqlError): string {
  return JSON.stringify({ message: `${name}[${message}]`, code });
}

/** A reply of any length, made piece by piece no faster than the client reads it. */
export class JsonResponse {
  readonly #response: ServerResponse;
  #text = '';
  #held: Buffer[] = [];
  #heldBytes = 0;

  constructor(response: ServerResponse) {
    this.#response = response;
  }

  /** Returns false when `flush` must be awaited before any more is written. */
  write(text: string): boolean {
    this.#text += text;
    return this.#text.length < CHUNK_CHARACTERS;
  }

  /** Rejects with the signal's reason if that aborts. */
  flush(signal: AbortSignal): Promise<void> {
    const response = this.#response;
    this.#holdText();
    if (!response.headersSent) {
      if (this.#heldBytes < HELD_BYTES) return nextTurn();
      response.writeHead(200, HEADERS);
    }
    for (const chunk of this.#held.splice(0)) response.write(chunk);
    return drained(response, signal);
  }

  end(text: string, status = 200): void {
    const response = this.#response;
    const tail = this.#text + text;
    if (!response.headersSent) {
      const length = this.#heldBytes + Buffer.byteLength(tail);
      response.writeHead(status, { ...HEADERS, 'content-length': length });
    }
    // Ending with a string alone sends the head and the body in one write.
    response.end(
      this.#held.length === 0 ? tail : Buffer.concat([...this.#held, Buffer.from(tail)]),
    );
  }

  /**
   * Replaces the reply with the error. If the status 200 has already left, the error follows the
   * last row and the connection is closed. Neither the JSON nor the chunked encoding is complete
   * then, so no client can take the rows so far for the result.
   */
  fail(error: SqlError, withTrace = false): void {
    const trace = withTrace ? `,"error_trace":${JSON.stringify(inspect(error))}` : '';
    const fields = `"error":${errorJson(error)}${trace}`;
    const response = this.#response;
    if (response.headersSent) {
      response.write(`${this.#text}],${fields}\n`, () => response.destroy());
      return;
    }
    this.#text = '';
    this.#held = [];
    this.#heldBytes = 0;
    this.end(`{${fields}}`, error.httpStatus);
  }

  #holdText(): void {
    const chunk = Buffer.from(this.#text);
    this.#text = '';
    this.#held.push(chunk);
    this.#heldBytes += chunk.length;
  }
}
