import { statfs } from 'node:fs/promises';
import * as os from 'node:os';
import { resolve } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import type { MachineStats } from '../sql/index.js';

/** Measures what `sys.nodes` shows of the machine and the process. */
export function machineProbe(dataFolder: string): () => Promise<MachineStats> {
  const path = resolve(dataFolder);
  const cpuPercent = cpuMeter();
  return async () => {
    const { bsize, blocks, bfree, bavail } = await statfs(path);
    const heap = getHeapStatistics();
    return {
      timeMs: Date.now(),
      hostname: os.hostname(),
      loadAverages: os.loadavg(),
      memory: { totalBytes: os.totalmem(), freeBytes: os.freemem() },
      heap: { usedBytes: heap.used_heap_size, limitBytes: heap.heap_size_limit },
      disk: {
        path,
        totalBytes: blocks * bsize,
        usedBytes: (blocks - bfree) * bsize,
        availableBytes: bavail * bsize,
      },
      system: {
        name: os.type(),
        version: os.release(),
        architecture: os.machine(),
        processors: os.availableParallelism(),
        uptimeMs: Math.round(os.uptime() * 1000),
      },
      process: {
        id: process.pid,
        residentBytes: process.memoryUsage.rss(),
        cpuPercent: cpuPercent(),
        nodeVersion: process.versions.node,
        v8Version: process.versions.v8,
      },
    };
  };
}

function cpuMeter(): () => number {
  let before = { busyMs: 0, atMs: 0 };
  return () => {
    const { user, system } = process.cpuUsage();
    const now = { busyMs: (user + system) / 1000, atMs: performance.now() };
    const capacityMs = (now.atMs - before.atMs) * os.availableParallelism();
    const percent = Math.round((100 * (now.busyMs - before.busyMs)) / capacityMs);
    before = now;
    return Math.min(100, percent);
  };
}
