import type { BulkResult } from '../../sql/index.js';
import type { SqlError, Value } from '../../values/index.js';
import type { Client } from './client.js';
import type { Portal } from './portal.js';
import type { PreparedStatement } from './prepared-statement.js';
import { DetailedError, locatedIn } from './wire/wire-errors.js';
import { WireWriter } from './wire/wire-writer.js';

const MAX_ITEMS = 20_000;
const MAX_ARGUMENT_BYTES = 4 * 2 ** 20;
const MAX_HELD_BYTES = 2 ** 20;
const MAX_LISTED_FAILURES = 20;

/**
 * Consecutive executions of one INSERT, which become one write. The replies to the messages
 * between them are held back, and sent with each outcome in its place.
 */
export class InsertBatch {
  readonly prepared: PreparedStatement;
  readonly heldReplies = new WireWriter(128);
  readonly #items: (readonly Value[])[] = [];
  /** For each item, how much of the held replies comes before its outcome. */
  readonly #places: number[] = [];
  #argumentBytes = 0;

  constructor(prepared: PreparedStatement) {
    this.prepared = prepared;
  }

  get isFull(): boolean {
    return (
      this.#items.length >= MAX_ITEMS ||
      this.#argumentBytes >= MAX_ARGUMENT_BYTES ||
      this.heldReplies.length >= MAX_HELD_BYTES
    );
  }

  accepts(portal: Portal | undefined): boolean {
    return portal?.prepared === this.prepared && portal.isBatchable;
  }

  add(portal: Portal): void {
    this.#items.push(portal.takeArguments());
    this.#places.push(this.heldReplies.length);
    this.#argumentBytes += portal.argumentBytes;
  }

  /** Replies up to the first item that failed, and throws that item's error. */
  async run(client: Client): Promise<void> {
    const result = await this.#write(client);
    const held = this.heldReplies.view();
    let sent = 0;
    for (const [item, place] of this.#places.entries()) {
      if (place > sent) client.out.bytes(held.subarray(sent, place));
      sent = place;
      if (result.errors.has(item)) throw this.#failure(client, result, item);
      client.completed('INSERT', result.rowCounts[item]!);
    }
    if (held.length > sent) client.out.bytes(held.subarray(sent));
  }

  async #write(client: Client): Promise<Outcomes> {
    const { session } = client;
    const statement = this.prepared.statement!;
    const options = client.runOptions(this.prepared.parameterTypes);
    try {
      if (this.#items.length > 1) return await session.executeBulk(statement, this.#items, options);
      const result = await session.execute(statement, this.#items[0]!, options);
      return { rowCounts: [result.kind === 'count' ? result.rowCount : 0], errors: NO_ERRORS };
    } catch (error) {
      throw locatedIn(this.prepared.text, error);
    }
  }

  /** The protocol has room for one error, so that one tells what became of the later items. */
  #failure(client: Client, { rowCounts, errors }: Outcomes, first: number): SqlError {
    for (let item = first + 1; item < rowCounts.length; item++) {
      if (!errors.has(item) && rowCounts[item] !== 0) client.wrote(1);
    }
    const failed = Uint32Array.from(errors.keys(), (item) => item + 1).sort();
    const more = failed.length > MAX_LISTED_FAILURES ? ', ...' : '';
    const list = failed.subarray(0, MAX_LISTED_FAILURES).join(', ') + more;
    const detail = `Of ${rowCounts.length} INSERTs run together, ${failed.length} failed: number ${list}.`;
    return new DetailedError(errors.get(first)!, { detail });
  }
}

interface Outcomes {
  readonly rowCounts: ArrayLike<number>;
  readonly errors: BulkResult['errors'];
}

const NO_ERRORS: Outcomes['errors'] = new Map();
