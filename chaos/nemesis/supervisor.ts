import { eventually } from './eventually.js';
import type { LocalNode } from './local-node.js';

/** Starts and ends nodes, and so can tell when one ends by itself. */
export class Supervisor {
  readonly #meantToRun = new Set<LocalNode>();
  readonly #onDeath: (message: string) => void;

  constructor(onDeath: (message: string) => void) {
    this.#onDeath = onDeath;
  }

  launch(nodes: readonly LocalNode[]): void {
    for (const node of nodes) {
      node.launch();
      this.#meantToRun.add(node);
      void node.exited.then(({ status, signal }) => {
        if (!this.#meantToRun.delete(node)) return;
        const lastWords = node.log.trim().split('\n').slice(-3).join('\n');
        this.#onDeath(`${node.name} died by itself (${signal ?? status}):\n${lastWords}`);
      });
    }
  }

  async kill(nodes: readonly LocalNode[]): Promise<void> {
    for (const node of nodes) this.#meantToRun.delete(node);
    await Promise.all(nodes.map((node) => node.kill()));
  }

  /** With SIGTERM, which the node must obey. */
  async stop(node: LocalNode): Promise<void> {
    this.#meantToRun.delete(node);
    const exit = node.stop();
    await eventually(`${node.name} stops on SIGTERM`, () => !node.isRunning);
    const { status, signal } = await exit;
    if (status !== 0) this.#onDeath(`${node.name} did not stop cleanly (${signal ?? status})`);
  }
}
