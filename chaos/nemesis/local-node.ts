import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOOPBACK } from './free-port.js';
import { postSql, type SqlReply } from './sql-client.js';

/** Settings by their dotted names, as `-C` takes them. */
export type NodeSettings = Readonly<Record<string, string | number | boolean>>;

export interface Exit {
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
}

const READY_TIMEOUT_MS = 60_000;
const PROBE_TIMEOUT_MS = 2000;
const PROBE_INTERVAL_MS = 20;

/** The built `flotilla` command, whether this file runs from the sources or from `dist`. */
export function commandPath(): string {
  let root = import.meta.dirname;
  while (!existsSync(join(root, 'package.json'))) root = dirname(root);
  return join(root, 'dist/api/cli/main.js');
}

/** A node in a process of its own. It keeps its ports and data from one launch to the next. */
export class LocalNode {
  /** May be replaced between launches. */
  settings: NodeSettings;
  readonly #logFile: string;
  readonly #nodeOptions: readonly string[];
  #child: ChildProcess | undefined;
  #exit: Promise<Exit> = Promise.resolve({ status: null, signal: null });

  constructor(settings: NodeSettings, logFile: string, nodeOptions: readonly string[] = []) {
    this.settings = settings;
    this.#logFile = logFile;
    this.#nodeOptions = nodeOptions;
  }

  get name(): string {
    return String(this.settings['node.name']);
  }

  get dataFolder(): string {
    return String(this.settings['path.data']);
  }

  get httpPort(): number {
    return Number(this.settings['http.port']);
  }

  get pgPort(): number {
    return Number(this.settings['psql.port']);
  }

  get transportPort(): number {
    return Number(this.settings['transport.tcp.port']);
  }

  get url(): string {
    return `http://${LOOPBACK}:${this.httpPort}`;
  }

  /** Undefined while the node is down. */
  get pid(): number | undefined {
    return this.#child?.pid;
  }

  get isRunning(): boolean {
    return this.#child !== undefined;
  }

  /** What all launches have printed. */
  get log(): string {
    return existsSync(this.#logFile) ? readFileSync(this.#logFile, 'utf8') : '';
  }

  /** Resolves when the latest launch has ended, for whatever reason. */
  get exited(): Promise<Exit> {
    return this.#exit;
  }

  /** Starts the process, without waiting for it to answer. */
  launch(): void {
    if (this.#child) throw new Error(`Node ${this.name} is already running`);
    const flags = Object.entries(this.settings).map(([key, value]) => `-C${key}=${value}`);
    const log = openSync(this.#logFile, 'a');
    const args = [...this.#nodeOptions, commandPath(), 'start', ...flags];
    this.#child = spawn(process.execPath, args, { stdio: ['ignore', log, log] });
    closeSync(log);
    this.#exit = once(this.#child, 'exit').then((outcome) => {
      this.#child = undefined;
      const [status, signal] = outcome as [Exit['status'], Exit['signal']];
      return { status, signal };
    });
  }

  /** Waits until the node answers SQL, and counts at least so many nodes in its cluster. */
  async ready(nodeCount = 1): Promise<void> {
    const deadline = performance.now() + READY_TIMEOUT_MS;
    let obstacle = 'it is not running';
    while (this.isRunning && performance.now() < deadline) {
      try {
        const signal = AbortSignal.timeout(PROBE_TIMEOUT_MS);
        const { rows } = await this.sql('SELECT count(*) FROM sys.nodes', [], signal);
        const count = Number(rows[0]?.[0]);
        if (count >= nodeCount) return;
        obstacle = `it sees ${count} of ${nodeCount} nodes`;
      } catch (error) {
        obstacle = String(error);
      }
      await sleep(PROBE_INTERVAL_MS);
    }
    const logTail = this.log.trim().split('\n').slice(-10).join('\n');
    throw new Error(`Node ${this.name} did not become ready: ${obstacle}\n${logTail}`);
  }

  /** Launches the node, after killing it if it runs, and waits until it answers. */
  async restart(nodeCount = 1): Promise<void> {
    await this.kill();
    this.launch();
    await this.ready(nodeCount);
  }

  /** As a crash. The signal is sent before this returns. */
  kill(): Promise<Exit> {
    this.#child?.kill('SIGKILL');
    return this.#exit;
  }

  /** Asks the node to shut down. */
  stop(signal: 'SIGTERM' | 'SIGINT' = 'SIGTERM'): Promise<Exit> {
    this.#child?.kill(signal);
    this.thaw();
    return this.#exit;
  }

  /** Suspends the process. Its connections stay open, and it says nothing on them. */
  freeze(): void {
    this.#child?.kill('SIGSTOP');
  }

  thaw(): void {
    this.#child?.kill('SIGCONT');
  }

  /** Runs a statement over HTTP. An error from the node rejects as a `SqlReplyError`. */
  sql(stmt: string, args?: readonly unknown[], signal?: AbortSignal): Promise<SqlReply> {
    return postSql(this.url, { stmt, args }, signal);
  }

  bulk(
    stmt: string,
    rows: readonly (readonly unknown[])[],
    signal?: AbortSignal,
  ): Promise<SqlReply> {
    return postSql(this.url, { stmt, bulk_args: rows }, signal);
  }
}
