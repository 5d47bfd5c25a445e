import type { Clock, Random } from '../../raft/index.js';
import type { Logger } from '../../values/index.js';
import type { NodeRecord } from '../metadata/generated/state.js';
import type { NodeSettings } from '../settings/node-settings.js';
import { formatAddress, parseAddress } from '../transport/address.js';
import type { Greeter, NodeTransport } from '../transport/node-transport.js';
import { Listeners, race, timeout } from '../waiting.js';
import { type Founding, Greeting } from './generated/identity.js';
import { randomId } from './identity.js';

export interface DiscoveryOptions {
  readonly node: NodeRecord;
  readonly settings: NodeSettings;
  /** What the node had saved, if it has a cluster already. */
  readonly founding: Founding | undefined;
  readonly transport: Pick<NodeTransport, 'greet' | 'introduce'>;
  readonly clock: Clock;
  readonly random: Random;
  readonly logger: Logger;
  readonly stopping: AbortSignal;
}

/** A greeting, and the address that was dialled to get it. */
interface Answer extends Greeting {
  readonly dialled: string;
}

const FIRST_PAUSE_MS = 10;
const LONGEST_PAUSE_MS = 500;
const REPORT_EVERY_MS = 10_000;

/**
 * Finds this node's cluster, or founds it.
 *
 * Only the founder whose name sorts first may found, and only once every founder has told it that
 * it has no cluster. A majority would not do: a wiped founder and one that had never started could
 * then found a second cluster while the others are down.
 */
export class Discovery implements Greeter {
  readonly #options: DiscoveryOptions;
  readonly #founderNames: readonly string[];
  readonly #seeds: readonly string[];
  readonly #heardOf = new Set<string>();
  /** The processes that were told that this node has no cluster. */
  readonly #told = new Set<string>();
  readonly #news = new Listeners();
  #founding: Founding | undefined;

  constructor(options: DiscoveryOptions) {
    this.#options = options;
    this.#founding = options.founding;
    this.#seeds = options.settings['discovery.seed_hosts'].map(formatAddress);
    this.#founderNames = [...new Set(options.settings['cluster.initial_master_nodes'])].sort();
  }

  greeting(): Uint8Array {
    return Greeting.encode(this.#ownGreeting());
  }

  greeted(bytes: Uint8Array): void {
    if (this.#founding !== undefined) return;
    const greeting = Greeting.decode(bytes);
    const { id, boot } = greeting.node;
    const isNew = !this.#told.has(`${id} ${boot}`);
    this.#told.add(`${id} ${boot}`);
    this.#hearOf(greeting);
    if (isNew || greeting.founding !== undefined) this.#news.notify();
  }

  /** Resolves once it is known, however long that takes. */
  async findFounding(): Promise<Founding> {
    const { node, clock, random, logger, stopping } = this.#options;
    if (this.#seeds.length === 0 && this.#founderNames.length === 0) {
      return (this.#founding = { clusterId: randomId(random), founders: [node] });
    }
    let reportAtMs = clock.monotonicMs() + REPORT_EVERY_MS / 2;
    for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
      const told = this.#told.size;
      const answers = await this.#greetAll([...this.#seeds, ...this.#heardOf]);
      stopping.throwIfAborted();
      for (const answer of answers) this.#hearOf(answer);
      // Someone who was told meanwhile may found on that word, which older answers must not break.
      if (this.#told.size !== told) continue;
      const outcome = this.#conclude(answers);
      if (typeof outcome !== 'string') return (this.#founding = outcome);
      if (clock.monotonicMs() >= reportAtMs) {
        reportAtMs = clock.monotonicMs() + REPORT_EVERY_MS;
        logger.warn({ seeds: this.#seeds }, `This node has no cluster yet: ${outcome}`);
      }
      await race(undefined, stopping, timeout(clock, pauseMs), (wake) => this.#news.add(wake));
    }
  }

  /** Connects to the nodes of this cluster that answer at the seeds, whatever they are called now. */
  async meetSeeds(): Promise<void> {
    const founders = this.#founding?.founders.map(({ address }) => address) ?? [];
    const addresses = new Set([...this.#seeds, ...this.#heardOf, ...founders]);
    addresses.delete(this.#options.node.address);
    await Promise.all(
      [...addresses].map(async (address) => {
        const answer = await this.#greet(address);
        if (answer?.founding === undefined) return;
        this.#options.transport.introduce(answer.node.id, answer.node.address);
      }),
    );
  }

  #ownGreeting(): Greeting {
    const founding = this.#founding;
    const addresses = founding === undefined ? [...this.#heardOf] : [];
    return { node: this.#options.node, founding, founderNames: this.#founderNames, addresses };
  }

  #hearOf({ node, addresses }: Greeting): void {
    for (const address of [node.address, ...addresses]) {
      if (parseAddress(address) !== undefined) this.#heardOf.add(address);
    }
  }

  /** Ends early if some node has a cluster. */
  #greetAll(addresses: readonly string[]): Promise<Answer[]> {
    return new Promise((resolve, reject) => {
      const answers = [...new Set(addresses)].map(async (address) => {
        const answer = await this.#greet(address);
        if (answer?.founding !== undefined) resolve([answer]);
        return answer ?? [];
      });
      Promise.all(answers).then((all) => resolve(all.flat()), reject);
    });
  }

  async #greet(dialled: string): Promise<Answer | undefined> {
    const bytes = await this.#options.transport.greet(dialled);
    return bytes && { ...Greeting.decode(bytes), dialled };
  }

  /** The founding, or what it waits for. */
  #conclude(answers: readonly Answer[]): Founding | string {
    const { node, random } = this.#options;
    const existing = answers.find(({ founding }) => founding !== undefined)?.founding;
    if (existing !== undefined) return existing;
    const everyone = [...answers, { ...this.#ownGreeting(), dialled: node.address }];
    const founders: NodeRecord[] = [];
    for (const name of this.#founderNames) {
      const matches = everyone.filter((answer) => goesBy(answer, name));
      const [match] = matches;
      if (match === undefined) return `it waits for "${name}" of cluster.initial_master_nodes`;
      if (matches.some((other) => other.node.id !== match.node.id)) {
        return `more than one node goes by "${name}"`;
      }
      if (match.founderNames.join() !== this.#founderNames.join()) {
        return `"${name}" has other cluster.initial_master_nodes than this node`;
      }
      if (!founders.some(({ id }) => id === match.node.id)) founders.push(match.node);
    }
    if (new Set(founders.map(({ name }) => name)).size < founders.length) {
      return 'two founders have the same node.name';
    }
    if (founders[0]?.id !== node.id) return 'no node at discovery.seed_hosts has one';
    return { clusterId: randomId(random), founders };
  }
}

/** A founder is listed by its name, its address, or its host alone. */
function goesBy({ node, dialled }: Answer, name: string): boolean {
  const addresses = [node.address, dialled];
  return [node.name, ...addresses, ...addresses.map((each) => parseAddress(each)?.host)].includes(
    name,
  );
}
