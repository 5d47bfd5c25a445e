import { TestCluster, type TestNode } from '../../cluster/testing/index.js';
import { type Field, rowsOf, type Value } from '../../values/index.js';
import { type Database, inlineQueryWorkers, openDatabase, type Session } from '../index.js';

export interface Answer {
  readonly columns: readonly Field[] | undefined;
  readonly rows: Value[][];
  readonly rowCount: number;
}

const RUN = { signal: new AbortController().signal };

/** The whole SQL layer on a simulated cluster. */
export class TestDatabase {
  readonly cluster: TestCluster;
  readonly #databases = new Map<TestNode, Database>();

  private constructor(cluster: TestCluster) {
    this.cluster = cluster;
  }

  static async start(size = 1, seed = 1): Promise<TestDatabase> {
    const test = new TestDatabase(await TestCluster.start(size, seed));
    for (const node of test.cluster.nodes) await test.open(node);
    return test;
  }

  /** For a node that was started, or started again. */
  async open(node: TestNode): Promise<void> {
    const parts = { disk: node.disk, clock: node.clock, random: this.cluster.random };
    const workers = inlineQueryWorkers(2, { ...parts, dataFolder: node.settings['path.data']! });
    this.#databases.set(
      node,
      await this.cluster.run(openDatabase({ ...parts, cluster: node.cluster, workers })),
    );
  }

  connect(nodeNumber = 0): TestClient {
    const database = this.#databases.get(this.cluster.nodes[nodeNumber]!)!;
    return new TestClient(
      database.openSession({ user: 'crate', protocol: 'http', clientAddress: '127.0.0.1' }),
      this.cluster,
    );
  }
}

export class TestClient {
  readonly session: Session;
  readonly #cluster: TestCluster;

  constructor(session: Session, cluster: TestCluster) {
    this.session = session;
    this.#cluster = cluster;
  }

  /** Starts a statement, which advances only while something runs the clock. */
  async start(text: string, args: readonly Value[] = [], signal = RUN.signal): Promise<Answer> {
    const result = await this.session.execute(this.session.parse(text)[0]!, args, { signal });
    if (result.kind === 'count') return { columns: undefined, rows: [], rowCount: result.rowCount };
    const batches = [];
    for await (const batch of result.batches) batches.push(rowsOf(batch));
    const rows = batches.flat(1);
    return { columns: result.columns, rows, rowCount: rows.length };
  }

  run(text: string, args?: readonly Value[]): Promise<Answer> {
    return this.#cluster.run(this.start(text, args));
  }

  async rows(text: string, args?: readonly Value[]): Promise<Value[][]> {
    return (await this.run(text, args)).rows;
  }

  bulk(text: string, bulkArgs: readonly (readonly Value[])[]) {
    return this.#cluster.run(this.session.executeBulk(this.session.parse(text)[0]!, bulkArgs, RUN));
  }
}
