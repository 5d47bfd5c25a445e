import { parentPort, workerData } from 'node:worker_threads';
import { simulateQuickly } from './simulate.js';
import type { SimulationOptions } from './world.js';

const port = parentPort!;
port.on('message', (seed: number) => {
  void simulateQuickly(seed, workerData as SimulationOptions).then((result) =>
    port.postMessage(result),
  );
});
