import { assert } from '../../../values/index.js';
import type { Position } from '../../generated/position.js';
import type { Chunk, Holdings, SnapshotMessage } from '../generated/packet.js';
import type { SnapshotSink } from '../group.js';
import { type StreamContext, WINDOW_CHUNKS } from './stream-context.js';

export interface SnapshotConsumer {
  readonly minimumIndex: number;
  needs(position: Position): boolean;
  /** The state machine is now at this position. */
  installed(position: Position): void;
  /** The stream holds nothing any more, and entries may be applied again. */
  closed(): void;
}

/** The receiver's end of a stream. It is made with a slot already taken, and releases it. */
export class IncomingSnapshot {
  readonly #context: StreamContext;
  readonly #consumer: SnapshotConsumer;
  #holdings: Holdings | undefined;
  #outcome: 'done' | 'abort' | undefined;
  #open = true;
  #target: { readonly position: Position; readonly sink: SnapshotSink } | undefined;
  /** Calls to the state machine, one after another. */
  #work: Promise<void> = Promise.resolve();
  /** Chunks that overtook an earlier one. */
  readonly #early = new Map<number, Chunk>();
  #received = 0;
  #written = 0;
  #silentTicks = 0;

  constructor(context: StreamContext, consumer: SnapshotConsumer) {
    this.#context = context;
    this.#consumer = consumer;
  }

  /** While it is open the state machine must not change, or the holdings would be out of date. */
  get isOpen(): boolean {
    return this.#open;
  }

  receive(message: SnapshotMessage): void {
    const { send } = this.#context;
    this.#silentTicks = 0;
    if (message.kind === 'abort') return void this.abort();
    if (this.#outcome) return send({ kind: this.#outcome });
    if (message.kind === 'offer') return this.#enqueue(() => this.#describeHoldings());
    if (message.kind === 'chunk') this.#accept(message);
    this.#sendReceipt();
  }

  tick(): void {
    if (++this.#silentTicks > this.#context.timeoutTicks) void this.abort();
  }

  /** Resolves once the sink is discarded. An installation that has begun is completed instead. */
  abort(): Promise<void> {
    this.#finish('abort');
    return this.#work;
  }

  #describeHoldings(): void {
    const { machine, send } = this.#context;
    const { minimumIndex } = this.#consumer;
    this.#holdings ??= { holdings: machine.describeHoldings(), minimumIndex };
    send({ kind: 'holdings', ...this.#holdings });
  }

  #accept(chunk: Chunk): void {
    const { sequence } = chunk;
    if (sequence < this.#received || sequence >= this.#written + WINDOW_CHUNKS) return;
    this.#early.set(sequence, chunk);
    while (this.#early.has(this.#received)) {
      const next = this.#early.get(this.#received)!;
      this.#early.delete(this.#received++);
      this.#enqueue(() => this.#write(next));
    }
  }

  async #write({ position, data }: Chunk): Promise<void> {
    if (position) this.#begin(position);
    else if (data) await this.#target!.sink.write(data);
    else await this.#install();
    this.#written++;
    if (!this.#outcome) this.#sendReceipt();
  }

  #begin(position: Position): void {
    if (!this.#consumer.needs(position)) return this.#finish('done');
    assert(position.index >= this.#consumer.minimumIndex, 'a snapshot is older than asked for');
    this.#target = { position, sink: this.#context.machine.receiveSnapshot(position) };
  }

  async #install(): Promise<void> {
    const { sink, position } = this.#target!;
    await sink.install();
    this.#target = undefined;
    this.#consumer.installed(position);
    this.#finish('done');
  }

  #sendReceipt(): void {
    this.#context.send({ kind: 'receipt', received: this.#received, written: this.#written });
  }

  #enqueue(step: () => void | Promise<void>): void {
    this.#work = this.#work
      .then(() => (this.#outcome ? undefined : step()))
      .catch((err: unknown) => {
        this.#context.warn({ err }, 'Could not receive a snapshot');
        this.#finish('abort');
      });
  }

  #finish(outcome: 'done' | 'abort'): void {
    if (this.#outcome) return;
    this.#outcome = outcome;
    this.#early.clear();
    this.#context.send({ kind: outcome });
    this.#work = this.#work
      .then(() => this.#target?.sink.discard())
      .catch((err: unknown) => this.#context.warn({ err }, 'Could not discard a snapshot'))
      .then(() => {
        this.#open = false;
        this.#context.slots.release();
        this.#consumer.closed();
      });
  }
}
