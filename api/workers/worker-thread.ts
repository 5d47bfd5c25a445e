import { Worker } from 'node:worker_threads';
import { type Logger, SqlError } from '../../values/index.js';
import { type ChannelHandler, type ChannelMessage, StreamChannel } from './stream-channel.js';
import type { MainRequest, WorkerRequest, WorkerSetup } from './worker-protocol.js';

type Channel = StreamChannel<WorkerRequest, MainRequest>;

/** A thread that starts when it is first needed, and again after it has died. */
export class WorkerThread {
  readonly #setup: WorkerSetup;
  readonly #handler: ChannelHandler<MainRequest>;
  readonly #logger: Logger;
  #running: { readonly worker: Worker; readonly channel: Channel } | undefined;
  #closed = false;

  constructor(setup: WorkerSetup, handler: ChannelHandler<MainRequest>, logger: Logger) {
    this.#setup = setup;
    this.#handler = handler;
    this.#logger = logger;
  }

  get load(): number {
    return this.#running?.channel.openCalls ?? 0;
  }

  call<Item>(request: WorkerRequest, signal?: AbortSignal): AsyncIterable<Item> {
    if (this.#closed) throw new SqlError('shuttingDown', 'The node is shutting down');
    this.#running ??= this.#start();
    return this.#running.channel.call(request, signal);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#running?.worker.terminate();
  }

  #start(): { worker: Worker; channel: Channel } {
    const worker = new Worker(new URL('./worker.js', import.meta.url), { workerData: this.#setup });
    const channel: Channel = new StreamChannel(
      (message) => worker.postMessage(message),
      this.#handler,
    );
    let failure = new SqlError('shuttingDown', 'The node is shutting down');
    worker.on('message', (message: ChannelMessage<MainRequest>) => channel.receive(message));
    worker.on('error', (error: NodeJS.ErrnoException) => {
      this.#logger.error({ err: error }, 'A worker thread died');
      const kind = error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'outOfMemory' : 'internal';
      failure = new SqlError(kind, `A worker thread died: ${error.message}`);
    });
    worker.on('exit', () => {
      const { memory, thread } = this.#setup;
      if (thread < memory.heldKib.length) Atomics.store(memory.heldKib, thread, 0);
      this.#running = undefined;
      channel.fail(failure);
    });
    return { worker, channel };
  }
}
