// The entry point of a worker thread. It loads only the layer that its tasks need.
import { parentPort, workerData } from 'node:worker_threads';
import { fileDisk } from '../../log/index.js';
import { systemClock } from '../../raft/index.js';
import { runShardTask } from '../../shard/index.js';
import type { QueryWorker } from '../../sql/index.js';
import { type ChannelMessage, StreamChannel } from './stream-channel.js';
import type { MainRequest, WorkerRequest, WorkerSetup } from './worker-protocol.js';

const port = parentPort!;
const setup = workerData as WorkerSetup;
let queryWorker: Promise<QueryWorker> | undefined;

async function loadQueryWorker(): Promise<QueryWorker> {
  const { createQueryWorker } = await import('../../sql/index.js');
  const { blockCacheBytes, ...options } = setup;
  return createQueryWorker(
    { ...options, disk: fileDisk, clock: systemClock, random: Math.random },
    blockCacheBytes,
  );
}

async function* handle(request: WorkerRequest, signal: AbortSignal): AsyncIterable<unknown> {
  if (request.kind === 'storage') {
    yield await runShardTask(request.task, { disk: fileDisk });
    return;
  }
  const run = await (queryWorker ??= loadQueryWorker());
  const { task, ticket } = request;
  yield* run(task, signal, (call, callSignal) =>
    channel.call<Uint8Array>({ ticket, call }, callSignal),
  );
}

const channel = new StreamChannel<MainRequest, WorkerRequest>(
  (message) => port.postMessage(message),
  handle,
);
port.on('message', (message: ChannelMessage<WorkerRequest>) => channel.receive(message));
