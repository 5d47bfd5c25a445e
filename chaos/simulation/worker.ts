import { parentPort } from 'node:worker_threads';
import { simulate } from './simulate.js';

const port = parentPort!;
port.on(
  'message',
  (seed: number) => void simulate(seed).then((result) => port.postMessage(result)),
);
