import type { Statement } from '../../sql/index.js';
import { nextTurn } from '../flow/next-turn.js';
import type { Client } from './client.js';
import { RowStream } from './row-stream.js';
import { writeBodiless, writeRowDescription } from './wire/backend-messages.js';
import { locatedIn } from './wire/wire-errors.js';

const STATEMENTS_PER_TURN = 16;

/** Runs the statements of a Query message in order, up to the first that fails. */
export async function runSimpleQuery(client: Client, text: string): Promise<void> {
  try {
    const statements = client.session.parse(text);
    if (statements.length === 0) writeBodiless(client.out, 'emptyQuery');
    for (const [index, statement] of statements.entries()) {
      if (client.out.isFull) await client.out.drain(client.signal);
      else if (index > 0 && index % STATEMENTS_PER_TURN === 0) await nextTurn();
      await run(client, statement);
    }
  } catch (error) {
    throw locatedIn(text, error);
  }
}

async function run(client: Client, statement: Statement): Promise<void> {
  const result = await client.session.execute(statement, [], client.runOptions());
  if (result.kind === 'count') {
    client.completed(statement.command, result.rowCount);
    return;
  }
  const rows = new RowStream(result);
  try {
    writeRowDescription(client.out, result.columns);
    client.completed(statement.command, await rows.send(client));
  } finally {
    rows.close();
  }
}
