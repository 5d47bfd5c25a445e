/** What the operating system and the runtime say about one node at one moment. */
export interface MachineStats {
  readonly timeMs: number;
  readonly hostname: string;
  /** Over 1, 5 and 15 minutes. */
  readonly loadAverages: readonly number[];
  readonly memory: { readonly totalBytes: number; readonly freeBytes: number };
  /** The main thread's. */
  readonly heap: { readonly usedBytes: number; readonly limitBytes: number };
  /** The file system of the data folder. */
  readonly disk: {
    readonly path: string;
    readonly totalBytes: number;
    readonly usedBytes: number;
    readonly availableBytes: number;
  };
  readonly system: {
    readonly name: string;
    readonly version: string;
    readonly architecture: string;
    readonly processors: number;
    readonly uptimeMs: number;
  };
  readonly process: {
    readonly id: number;
    readonly residentBytes: number;
    /** Of all processors together, since the probe before. */
    readonly cpuPercent: number;
    readonly nodeVersion: string;
    readonly v8Version: string;
  };
}
