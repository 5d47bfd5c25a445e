import type { Chunk, Holdings, Receipt, SnapshotMessage } from '../generated/packet.js';
import type { MemberId, SnapshotSource } from '../group.js';
import { type StreamContext, WINDOW_CHUNKS } from './stream-context.js';

/** The ticks without progress after which unreceived chunks are sent again. */
const RESEND_TICKS = 3;

/** The leader's end of a stream: waits for a slot, offers, learns the holdings, sends chunks. */
export class OutgoingSnapshot {
  /** Resolves once the source is closed, with the snapshot's index if the receiver is there. */
  readonly ended: Promise<number | undefined>;
  readonly #context: StreamContext;
  readonly #receiver: MemberId;
  #end!: (index: number | undefined) => void;
  #stage: 'queued' | 'offering' | 'sending' | 'ended' = 'queued';
  #pumping: Promise<void> | undefined;
  #source: SnapshotSource | undefined;
  #unreceived: Chunk[] = [];
  #sent = 0;
  #written = 0;
  #windowOpened: (() => void) | undefined;
  #silentTicks = 0;
  #ticksWithoutProgress = 0;

  constructor(context: StreamContext, receiver: MemberId) {
    this.#context = context;
    this.#receiver = receiver;
    this.ended = new Promise((resolve) => (this.#end = resolve));
    context.slots.take(this.#offer);
  }

  receive(message: SnapshotMessage): void {
    this.#silentTicks = 0;
    if (message.kind === 'receipt') this.#acknowledged(message);
    else if (message.kind === 'done') this.#finish(this.#source?.position.index);
    else if (message.kind === 'abort') this.#finish(undefined);
    else if (message.kind === 'holdings' && this.#stage === 'offering') {
      this.#stage = 'sending';
      this.#pumping = this.#pump(message).catch((err: unknown) => {
        this.#context.warn({ err }, 'Could not read a snapshot');
        this.abort();
      });
    }
  }

  tick(): void {
    const { send, timeoutTicks } = this.#context;
    if (this.#stage === 'queued' || this.#stage === 'ended') return;
    if (++this.#silentTicks > timeoutTicks) return this.abort();
    send({ kind: this.#stage === 'offering' ? 'offer' : 'poll' });
    if (this.#unreceived.length === 0 || ++this.#ticksWithoutProgress < RESEND_TICKS) return;
    // Each resend waits longer, so that a link that is merely slow is not flooded.
    if (Number.isInteger(Math.log2(this.#ticksWithoutProgress / RESEND_TICKS))) {
      for (const chunk of this.#unreceived) send({ kind: 'chunk', ...chunk });
    }
  }

  abort(): void {
    if (this.#stage === 'offering' || this.#isSending()) this.#context.send({ kind: 'abort' });
    this.#finish(undefined);
  }

  readonly #offer = (): void => {
    this.#stage = 'offering';
    this.#context.send({ kind: 'offer' });
  };

  #isSending(): boolean {
    return this.#stage === 'sending';
  }

  async #pump({ holdings, minimumIndex }: Holdings): Promise<void> {
    const { machine } = this.#context;
    if (machine.durable.index < minimumIndex) await machine.checkpoint();
    if (machine.durable.index < minimumIndex || !this.#isSending()) {
      this.abort();
      return;
    }
    const source = (this.#source = await machine.createSnapshot(this.#receiver, holdings));
    this.#sendChunk({ position: source.position });
    while (this.#isSending()) {
      if (this.#sent - this.#written >= WINDOW_CHUNKS) {
        await new Promise<void>((resolve) => (this.#windowOpened = resolve));
        continue;
      }
      const data = await source.next();
      this.#sendChunk({ data });
      if (data === undefined) return;
    }
  }

  #sendChunk(content: Omit<Chunk, 'sequence'>): void {
    if (!this.#isSending()) return;
    const chunk = { sequence: this.#sent++, ...content };
    this.#unreceived.push(chunk);
    this.#context.send({ kind: 'chunk', ...chunk });
  }

  #acknowledged({ received, written }: Receipt): void {
    const unreceived = this.#unreceived.filter(({ sequence }) => sequence >= received);
    if (unreceived.length < this.#unreceived.length) this.#ticksWithoutProgress = 0;
    this.#unreceived = unreceived;
    this.#written = Math.max(this.#written, written);
    this.#windowOpened?.();
  }

  #finish(index: number | undefined): void {
    const stage = this.#stage;
    if (stage === 'ended') return;
    this.#stage = 'ended';
    this.#unreceived = [];
    this.#windowOpened?.();
    if (stage === 'queued') {
      this.#context.slots.withdraw(this.#offer);
      this.#end(undefined);
    } else {
      void this.#close().then(() => this.#end(index));
    }
  }

  /** A source is closed only once no read of it is under way. */
  async #close(): Promise<void> {
    try {
      await this.#pumping;
      this.#source?.close();
    } catch (err) {
      this.#context.warn({ err }, 'Could not close a snapshot');
    }
    this.#context.slots.release();
  }
}
